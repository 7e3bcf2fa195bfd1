import { createHash } from 'node:crypto';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withAudio } from '../../codecs/node/read.ts';
import { writeAudio } from '../../codecs/node/write.ts';
import { Quantiser } from '../../codecs/quantiser.ts';
import { wavHeader } from '../../codecs/wav/write.ts';
import { difference, probe, programme } from '../cli/files.ts';
import { amplitudeAt, energy } from '../support/analysis.ts';
import { decode, ffmpeg } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';
import { signal, sine } from '../support/signals.ts';

const folder = scratchFolders()();

test.each([
  ['wav', 's8', 'pcm_u8', 1],
  ['wav', 's16', 'pcm_s16le', 2],
  ['wav', 's24', 'pcm_s24le', 1],
  ['wav', 's32', 'pcm_s32le', 2],
  ['wav', 'f32', 'pcm_f32le', 1],
  ['wav', 'f64', 'pcm_f64le', 2],
  ['aiff', 's8', 'pcm_s8', 1],
  ['aiff', 's24', 'pcm_s24be', 2],
  ['aiff', 'f32', 'pcm_f32be', 2],
  ['flac', 's16', 'flac', 1],
  ['flac', 's24', 'flac', 2],
])('ffmpeg reads %s in %s back exactly', async (extension, sampleFormat, codec, channels) => {
  const steps = 2 ** Math.min(23, Number(sampleFormat.slice(1)) - 1);
  const sound = programme(1, 11025)
    .slice(0, channels)
    .map((x) => x.map((sample) => Math.round(sample * steps) / steps));
  sound[0].set([-1, 1 - 1 / steps]);
  const path = join(folder, `${sampleFormat}.${extension}`);
  const blocks = [sound.map((x) => x.subarray(0, 777)), sound.map((x) => x.subarray(777))];
  await writeAudio(path, { rateHz: 11025, channels, sampleFormat }, blocks);
  expect(probe(path)).toMatchObject({ codec_name: codec, sample_rate: '11025', channels, duration_ts: 11025 });
  expect(difference(decode(path, { channels }), sound)).toBe(0);
});

test("a FLAC file's header has the checksum of its samples", async () => {
  const path = join(folder, 'sum.flac');
  await writeAudio(path, { rateHz: 48000, channels: 2, sampleFormat: 's16' }, [programme(0.3)]);
  const md5 = createHash('md5').update(ffmpeg(['-i', path, '-f', 's16le', '-']));
  expect(readFileSync(path).toString('hex', 26, 42)).toBe(md5.digest('hex'));
});

test('past 4 GB the header becomes RF64 without moving the sound', async () => {
  const spec = { rateHz: 48000, channels: 2, sampleFormat: 'f32' };
  const bytes = 5 * 2 ** 30;
  const header = wavHeader(spec, bytes);
  expect([header.toString('latin1', 0, 4), header.length]).toEqual(['RF64', wavHeader(spec, undefined).length]);
  // A sparse file, which takes no room.
  const path = join(folder, 'large.wav');
  writeFileSync(path, header);
  truncateSync(path, header.length + bytes);
  expect(probe(path).duration_ts).toBe(bytes / 8);
  expect(await withAudio(path, async ({ frames }) => frames)).toBe(bytes / 8);
});

describe('rounding to 16 bits', () => {
  const STEP = 2 ** -15;
  const rounded = (x) => Float64Array.from(new Quantiser('s16').run([x]));

  // Of the usual dithers only the triangular one makes the error's power, 1/4 step squared, independent of the signal.
  test.each([0.01, 0.25, 0.5])('adds TPDF dither to a level of %f steps', (level) => {
    const error = rounded(signal(100000, () => level * STEP)).map((sample) => sample - level);
    expect(error.reduce((sum, sample) => sum + sample) / error.length).toBeCloseTo(0, 2);
    expect(energy(error) / error.length).toBeCloseTo(0.25, 2);
  });

  test('keeps a tone of under half a step, without harmonics', () => {
    const output = rounded(sine(1000, 2, 0.4 * STEP));
    expect(amplitudeAt(output, 1000)).toBeCloseTo(0.4, 1);
    expect(amplitudeAt(output, 3000)).toBeLessThan(0.01);
  });

  test('clips without wrapping, and counts it', () => {
    const quantiser = new Quantiser('s16');
    expect([...quantiser.run([Float64Array.of(2, -1.5, 1, -1)])]).toEqual([32767, -32768, 32767, -32768]);
    expect(quantiser).toMatchObject({ clippedSamples: 2, clippedPeak: 2, dithered: false });
  });
});
