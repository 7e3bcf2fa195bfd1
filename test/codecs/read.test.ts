import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../codecs/errors.ts';
import { difference, programme, readWhole, riffChunk, u32, wavOf } from '../cli/files.ts';
import { decode, encode } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';
import { concat } from '../support/signals.ts';

const folder = scratchFolders()();
const SOUND = programme(2.5);

function made(name, options = '', sound = SOUND) {
  const path = join(folder, name);
  encode(path, sound, { codec: options.split(' ').filter(Boolean) });
  return path;
}

function saved(...parts) {
  const path = join(folder, 'saved');
  writeFileSync(path, Buffer.concat(parts));
  return path;
}

describe('reads what ffmpeg reads', () => {
  test.each([
    ['u8.wav', '-c:a pcm_u8', 's8'],
    ['s16.wav', '-c:a pcm_s16le -write_bext 1', 's16'],
    ['s24.wav', '-c:a pcm_s24le', 's24'],
    ['rf64.wav', '-c:a pcm_s32le -rf64 always', 's32'],
    ['s64.wav', '-c:a pcm_s64le', 'f64'],
    ['f32.wav', '-c:a pcm_f32le -seekable 0', 'f32'],
    ['f64.wav', '-c:a pcm_f64le', 'f64'],
    ['alaw.wav', '-c:a pcm_alaw', 's16'],
    ['mulaw.wav', '-c:a pcm_mulaw', 's16'],
    ['ima.wav', '-c:a adpcm_ima_wav', 's16'],
    ['ms.wav', '-c:a adpcm_ms', 's16'],
    ['s8.aiff', '-c:a pcm_s8', 's8'],
    ['s24.aiff', '-c:a pcm_s24be', 's24'],
    ['sowt.aifc', '-c:a pcm_s16le', 's16'],
    ['f32.aifc', '-c:a pcm_f32be', 'f32'],
    ['fixed.flac', '-sample_fmt s16 -compression_level 0 -ch_mode left_side', 's16'],
    ['right.flac', '-sample_fmt s16 -ch_mode right_side -frame_size 1000 -seekable 0', 's16'],
    ['mid.flac', '-compression_level 12 -ch_mode mid_side', 's24'],
    ['wasted.flac', '-af aformat=u8,aformat=s16 -ac 1', 's16'],
    ['flac.oga', '-c:a flac', 's24'],
  ])('%s exactly', async (name, options, sampleFormat) => {
    const path = made(name, options);
    const file = await readWhole(path);
    expect(file).toMatchObject({ sampleFormat, rateHz: 48000, warnings: [] });
    expect(file.sound[0].length).toBeGreaterThanOrEqual(SOUND[0].length);
    expect(difference(file.sound, decode(path, file))).toBeLessThan(1e-15);
  });

  test.each([
    ['stereo.mp3', '', 2, 1e-5],
    ['mono.mp3', '-ac 1', 1, 1e-5],
    ['stereo.ogg', '-c:a libvorbis', 2, 1e-5],
    ['mono.opus', '-ac 1 -b:a 96k', 1, 1e-2],
  ])('%s in time with its source, and of its length', async (name, options, channels, tolerance) => {
    const path = made(name, options);
    const { sound, warnings } = await readWhole(path);
    expect([sound.length, sound[0].length, warnings]).toEqual([channels, SOUND[0].length, []]);
    const reference = decode(path, { channels }).map((x) => x.subarray(0, SOUND[0].length));
    expect(difference(sound, reference)).toBeLessThan(tolerance);
  });

  test('Ogg streams that follow one another', async () => {
    const path = made('link.ogg');
    const { sound } = await readWhole(path);
    const chained = await readWhole(saved(readFileSync(path), readFileSync(path)));
    expect(
      difference(
        chained.sound,
        sound.map((x) => concat(x, x)),
      ),
    ).toBe(0);
  });
});

describe('WAV files as programs leave them', () => {
  const samples = Buffer.from(Int16Array.of(16384, -8192, 1).buffer);
  const data = riffChunk('data', samples);
  const rifx =
    '52494658 0000002a 57415645 666d7420 00000010 0001 0001 0000bb80 00017700 0002 0010 64617461 00000006 4000e0000001';
  test.each([
    ['big-endian', Buffer.from(rifx.replaceAll(' ', ''), 'hex')],
    ['an odd chunk', wavOf(riffChunk('note', 'abc'), data)],
    ['an odd chunk without its padding', wavOf(riffChunk('note', 'abc').subarray(0, -1), data)],
    ['a recording whose header was never finished', Buffer.concat([wavOf(riffChunk('data')), samples])],
    ["sox's size for a pipe", wavOf('data', u32(0x7ffff000), samples)],
    ['junk at the end', Buffer.concat([wavOf(data), Buffer.alloc(33, 200)])],
    ['an ID3 tag in front', Buffer.concat([Buffer.from('ID3\x03\0\0\0\0\0\x02\0\0'), wavOf(data)])],
  ])('%s', async (_name, bytes) => {
    expect(await readWhole(saved(bytes))).toMatchObject({
      sound: [Float64Array.of(0.5, -0.25, 2 ** -15)],
      warnings: [],
    });
  });

  test('no sound, then tags', async () => {
    const { sound } = await readWhole(
      saved(wavOf(riffChunk('data'), riffChunk('LIST', 'INFO', riffChunk('INAM', 'x')))),
    );
    expect(sound[0]).toHaveLength(0);
  });

  test('NaN and infinity become silence, with a warning', async () => {
    const { sound, warnings } = await readWhole(
      made('nan.wav', '-c:a pcm_f64le', [Float64Array.of(0.5, NaN, -Infinity)]),
    );
    expect([...sound[0]]).toEqual([0.5, 0, 0]);
    expect(warnings.join()).toMatch(/2 of its samples/);
  });
});

describe.each(['wav', 'aiff', 'flac', 'mp3', 'ogg', 'opus'])('a spoilt %s file', (extension) => {
  const path = made(`whole.${extension}`);
  const bytes = readFileSync(path);

  test('is read as far as it goes', async () => {
    const whole = await readWhole(path);
    const { sound, warnings } = await readWhole(saved(bytes.subarray(0, Math.floor(0.7 * bytes.length) | 1)));
    expect(warnings.join()).toMatch(/truncated/);
    expect(sound[0].length).toBeGreaterThan(0.35 * SOUND[0].length);
    expect(
      difference(
        sound,
        whole.sound.map((x) => x.subarray(0, sound[0].length)),
      ),
    ).toBe(0);
  });

  test('gives sound or a plain refusal, whatever its header holds', async () => {
    const edits = fc.array(fc.tuple(fc.nat(110), fc.constantFrom(0, 1, 127, 255)), { maxLength: 4 });
    const property = fc.asyncProperty(edits, fc.oneof(fc.nat(120), fc.constant(20000)), async (changes, length) => {
      const copy = Buffer.from(bytes.subarray(0, length));
      for (const [at, value] of changes) copy[at] = value;
      await readWhole(saved(copy)).catch((error) => expect(error).toBeInstanceOf(UserError));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  if (extension === 'wav' || extension === 'aiff') return;
  test('is reported as damaged, and read past the damage', async () => {
    const middle = bytes.length >> 1;
    const { sound, warnings } = await readWhole(saved(Buffer.from(bytes).fill(0, middle, middle + 1000)));
    expect(warnings.join()).toMatch(/damaged/);
    expect(sound[0].length).toBeGreaterThanOrEqual((extension === 'flac' ? 1 : 0.55) * SOUND[0].length);
  });
});

test.each([
  ['six.wav', '-ac 6', /6 channels.*mono or stereo/],
  ['six.flac', '-ac 6', /6 channels/],
  ['six.ogg', '-ac 6', /6 channels/],
  ['g726.wav', '-c:a g726 -ar 8000 -ac 1', /codec 0x45/],
  ['samples.raw', '-f s16le', /not audio of a known kind/],
])('refuses %s', async (name, options, message) => {
  await expect(readWhole(made(name, options, programme(0.5)))).rejects.toThrow(message);
});
