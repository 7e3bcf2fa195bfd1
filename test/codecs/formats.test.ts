// Containers that hold more than audio, the formats that ffmpeg decodes, and more than two channels.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { MemoryInput } from '../../codecs/input.ts';
import { readAnyAudio, withAudio } from '../../codecs/node/read.ts';
import { readWhole } from '../../codecs/read.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { difference, programme } from '../cli/files.ts';
import { amplitudeAt, rmsDb } from '../support/analysis.ts';
import { decode, encode, ffmpeg } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';
import { concat, minus, mix, sine } from '../support/signals.ts';

const folder = scratchFolders()();
const at = (name) => join(folder, name);
const read = (name, channels) => withAudio(at(name), readWhole, channels);
const convert = (name, options, source = 'source.wav') =>
  ffmpeg(['-i', at(source), ...options.split(' ').filter(Boolean), at(name)]);
const PICTURE = '-f lavfi -i color=s=32x32:d=0.5';

encode(
  at('source.wav'),
  [330, 470].map((hz) => mix(sine(hz, 0.5, 0.3), sine(3.7 * hz, 0.5, 0.1))),
  { codec: ['-c:a', 'pcm_s16le'] },
);
const SOURCE = decode(at('source.wav'));

test.each([
  ['alac.m4a', '-c:a alac', 's16'],
  ['deep.m4a', '-c:a alac -sample_fmt s32p', 's24'],
  ['a.caf', '-c:a pcm_f32le', 'f32'],
  ['a.w64', '-c:a pcm_s24le', 's24'],
  ['a.wv', '', 's16'],
  ['video.mkv', `${PICTURE} -c:v mpeg4 -c:a flac`, 's16'],
  ['flac-and-picture.ogg', `${PICTURE} -map 1 -map 0 -c:v libtheora -c:a flac`, 's16'],
])('%s reads exactly, at its own depth', async (name, options, sampleFormat) => {
  convert(name, options);
  const audio = await read(name);
  expect(audio).toMatchObject({ sampleFormat, warnings: [] });
  expect(difference(audio.samples, SOURCE)).toBe(0);
});

test.each([
  ['aac.m4a', ''],
  ['video.mp4', `${PICTURE} -c:v mpeg4`],
  ['picture-first.ogg', `${PICTURE} -map 1 -map 0 -c:v libtheora -c:a libvorbis`],
  ['picture-second.ogg', `${PICTURE} -map 0 -map 1 -c:v libtheora -c:a libopus`],
])('%s is in time with its source, and as long', async (name, options) => {
  convert(name, options);
  const { samples, warnings } = await read(name);
  expect([samples[0].length, warnings]).toEqual([SOURCE[0].length, []]);
  expect(rmsDb(minus(samples[0], SOURCE[0])) - rmsDb(SOURCE[0])).toBeLessThan(-20);
});

test('bare AAC is in time with its source where its encoder is known, and otherwise whole', async () => {
  convert('bare.aac', '-write_id3v2 1 -metadata title=Bare');
  const [samples] = (await read('bare.aac')).samples;
  expect(rmsDb(minus(SOURCE[0], samples)) - rmsDb(SOURCE[0])).toBeLessThan(-20);
  convert('unsigned.aac', '-flags +bitexact');
  expect(difference((await read('unsigned.aac')).samples, decode(at('unsigned.aac')))).toBe(0);
});

test('bytes in memory go through ffmpeg too, and leave no file behind', async () => {
  convert('held.m4a', '-c:a alac');
  mkdirSync(at('temporary'));
  vi.stubEnv('TMPDIR', at('temporary'));
  const reader = await readAnyAudio(new MemoryInput(readFileSync(at('held.m4a')))).finally(() => vi.unstubAllEnvs());
  expect(difference((await readWhole(reader)).samples, SOURCE)).toBe(0);
  expect(readdirSync(at('temporary'))).toEqual([]);
});

test('audio that starts after the picture keeps its place', async () => {
  ffmpeg([
    ...PICTURE.split(' '),
    '-itsoffset',
    0.25,
    '-i',
    at('source.wav'),
    '-c:v',
    'mpeg4',
    '-c:a',
    'flac',
    at('late.mkv'),
  ]);
  expect(
    difference(
      (await read('late.mkv')).samples,
      SOURCE.map((samples) => concat(new Float64Array(12000), samples)),
    ),
  ).toBe(0);
});

test("an M4A file's tags and cover are kept", async () => {
  ffmpeg([...PICTURE.split(' '), '-frames:v', 1, at('cover.png')]);
  convert(
    'tagged.m4a',
    `-i ${at('cover.png')} -c:v copy -disposition:v attached_pic -metadata title=Ünï -metadata track=2/9`,
  );
  const { tags, pictures } = (await read('tagged.m4a')).metadata;
  expect(Object.fromEntries(tags)).toEqual({ TITLE: 'Ünï', TRACKNUMBER: '2/9' });
  expect(pictures).toMatchObject([{ mime: 'image/png', data: readFileSync(at('cover.png')) }]);
});

test('what cannot be read is refused with the cause, and a cut file is read with a warning', async () => {
  ffmpeg([...PICTURE.split(' '), '-c:v', 'mpeg4', at('mute.mp4')]);
  await expect(read('mute.mp4')).rejects.toThrow('it has no audio stream');
  convert('whole.m4a', '-c:a alac -movflags faststart');
  writeFileSync(at('cut.m4a'), readFileSync(at('whole.m4a')).subarray(0, -3000));
  expect((await read('cut.m4a')).warnings).toEqual([expect.stringMatching(/damaged or truncated/)]);
  writeFileSync(at('stub.m4a'), readFileSync(at('whole.m4a')).subarray(0, 28));
  await expect(read('stub.m4a')).rejects.toThrow(/cannot read it as MP4: moov atom not found/);
  vi.stubEnv('PATH', folder);
  await expect(read('whole.m4a').finally(() => vi.unstubAllEnvs())).rejects.toThrow(
    /MP4 files through ffmpeg.*Install ffmpeg/,
  );
});

describe('5.1', () => {
  // Left, right, centre, LFE, left surround, right surround.
  const TONES_HZ = [400, 600, 800, 60, 1000, 1200];
  const HALF = Math.SQRT1_2;
  encode(
    at('six.wav'),
    TONES_HZ.map((hz) => sine(hz, 0.5, 0.1)),
  );
  const expectGains = (samples, gains) =>
    TONES_HZ.forEach((hz, n) => expect(Math.abs(amplitudeAt(samples, hz) / 0.1 - gains[n])).toBeLessThan(0.04));

  test.each(['six.wav', 'six.flac', 'six.ogg', 'six.opus', 'six.m4a'])(
    '%s is mixed down by ITU-R BS.775',
    async (name) => {
      if (name !== 'six.wav') convert(name, '', 'six.wav');
      const { samples, warnings } = await read(name, 2);
      expect(warnings).toEqual([]);
      expectGains(samples[0], [1, 0, HALF, 0, HALF, 0]);
      expectGains(samples[1], [0, 1, HALF, 0, 0, HALF]);
    },
  );

  test('mono is the mean of the two sides, and an assumed order is named', async () => {
    convert('six.aiff', '', 'six.wav');
    const { samples, warnings } = await read('six.aiff', 1);
    expectGains(samples[0], [0.5, 0.5, HALF, 0, HALF / 2, HALF / 2]);
    expect(warnings).toEqual([expect.stringContaining('FL FR FC LFE BL BR')]);
    await expect(read('six.aiff')).rejects.toThrow(/6 channels.*--channels stereo/);
  });
});

test('bytes in memory decode without Node, as in a page', async () => {
  const options = { bundle: true, write: false, platform: 'browser', globalName: 'codecs' };
  const [{ text }] = (await build({ entryPoints: [inRoot('codecs/read.ts')], ...options })).outputFiles;
  const { decodeAudio } = runInNewContext(`${text}; codecs`, { TextDecoder });
  for (const [name, codec] of Object.entries({
    'memory.wav': 'pcm_f32le',
    'memory.aiff': 'pcm_s24be',
    'memory.flac': 'flac',
  })) {
    encode(at(name), programme(0.1), { codec: ['-c:a', codec, '-metadata', 'title=Ünï'] });
    const { samples, metadata } = await decodeAudio(new Uint8Array(readFileSync(at(name))));
    expect(difference(samples, decode(at(name)))).toBe(0);
    expect(metadata.tags).toContainEqual(['TITLE', 'Ünï']);
  }
});
