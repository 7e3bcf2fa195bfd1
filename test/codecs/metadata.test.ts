import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bantamOk } from '../cli/bantam.ts';
import { probe, riffChunk, u32, wavOf } from '../cli/files.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';

const folder = scratchFolders()();
const at = (name) => join(folder, name);
const TITLE = 'Ångström <b>東京</b>';

function render(from, to, ...options) {
  const { stderr } = bantamOk(['render', at(from), '-o', at(to), '--preset', 'flat', ...options]);
  return { ...probe(at(to)), stderr, bytes: readFileSync(at(to)) };
}

const bext = Buffer.alloc(602);
bext.write('Take 3');
bext.writeBigUInt64LE(48000n * 3600n * 30n, 338);
bext.writeUInt16LE(2, 346);
bext.writeInt16LE(-2300, 412);
const iXml = riffChunk('iXML', '<BWFXML><SCENE>12</SCENE></BWFXML>');
const cuePoint = (id, frame) => Buffer.concat([u32(id, frame), Buffer.from('data'), u32(0, 0, frame)]);
writeFileSync(
  at('session.wav'),
  wavOf(
    riffChunk('bext', bext),
    iXml,
    riffChunk('data', Buffer.alloc(96000)),
    riffChunk('cue ', u32(2), cuePoint(1, 12000), cuePoint(2, 36000)),
    riffChunk('LIST', 'adtl', riffChunk('labl', u32(1), 'Verse\0'), riffChunk('labl', u32(2), 'Chœur\0')),
    riffChunk('LIST', 'INFO', riffChunk('INAM', `${TITLE}\0`)),
    riffChunk('smpl', u32(0, 0, 20833, 60, 0, 0, 0, 1, 0), u32(1, 0, 100, 200, 0, 0)),
  ),
);
const MARKERS = [
  [0.25, 'Verse'],
  [0.75, 'Chœur'],
];
const TAGS = { title: TITLE, time_reference: String(48000 * 3600 * 30) };

test('WAV to WAV keeps the time stamp, markers, tags and other chunks', () => {
  const output = render('session.wav', 'same.wav');
  expect(output).toMatchObject({ markers: MARKERS, tags: TAGS, stderr: '' });
  expect([output.bytes.includes(iXml), output.bytes.includes(bext)]).toEqual([true, true]);
});

test('at a new rate they mark the same times, and what cannot follow is named', () => {
  const output = render('session.wav', 'fast.wav', '--rate', 96000);
  expect(output).toMatchObject({ markers: MARKERS, tags: { ...TAGS, time_reference: String(96000 * 3600 * 30) } });
  expect(output.bytes.includes(u32(1, 0, 200, 400))).toBe(true);
  expect(output.stderr).toMatch(/iXML/);
});

test('processing marks the stored loudness as unknown', () => {
  const { bytes } = render('session.wav', 'loud.wav', '--set', 'output.gain=3');
  expect(bytes.readInt16LE(bytes.indexOf('bext') + 8 + 412)).toBe(0x7fff);
});

test('they survive a trip through FLAC and AIFF', () => {
  expect(render('session.wav', 'trip.flac')).toMatchObject({ markers: MARKERS, tags: TAGS });
  expect(render('trip.flac', 'trip.aiff').tags).toMatchObject(TAGS);
  const back = render('trip.aiff', 'trip.wav');
  expect(back).toMatchObject({ markers: MARKERS, tags: TAGS });
  expect(back.bytes.includes('bext')).toBe(true);
});

test.each([
  ['mp3', 'flac'],
  ['flac', 'flac'],
  ['flac', 'aiff'],
  ['ogg', 'wav'],
])('tags and cover go from %s to %s, but not ReplayGain', (from, to) => {
  const tags = { title: TITLE, artist: 'A=B', album: 'Small', track: '3/12', date: '2024' };
  const all = Object.entries({ ...tags, REPLAYGAIN_TRACK_GAIN: '-6 dB' }).flatMap((tag) => [
    '-metadata',
    tag.join('='),
  ]);
  const cover =
    from === 'ogg'
      ? []
      : '-f lavfi -i color=s=16x16:d=0.04 -map 0 -map 1 -c:v png -disposition:v attached_pic'.split(' ');
  ffmpeg(['-f', 'lavfi', '-i', 'sine=d=0.3', ...cover, ...all, at(`tagged.${from}`)]);
  const output = render(`tagged.${from}`, `from-${from}.${to}`, '--set', 'output.gain=-1');
  expect(output.tags).toMatchObject(tags);
  expect(output.bytes.toString('latin1')).not.toMatch(/replaygain/i);
  expect(output.pictures.map(({ width }) => width)).toEqual(from === 'ogg' ? [] : [16]);
});

test('a tag in Windows-1252 is translated, and a damaged list of markers costs no sound', () => {
  const info = riffChunk('LIST', 'INFO', riffChunk('IART', Buffer.from('Bj\xf6rk\x92s\0', 'latin1')));
  writeFileSync(at('old.wav'), wavOf(info, riffChunk('cue ', u32(1000)), riffChunk('data', Buffer.alloc(200))));
  const output = render('old.wav', 'old.flac');
  expect(output).toMatchObject({ tags: { artist: 'Björk’s' }, duration_ts: 100 });
  expect(output.stderr).toMatch(/cue chunk is damaged/);
});
