import { describe, expect, test } from 'vitest';
import { levelAt } from '../../../dsp/loudspeaker/profile.ts';
import { importFile } from '../../../presets/index.ts';
import { convolve } from '../../support/analysis.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { concat, impulse, mix, noise, RATE, scale, sine } from '../../support/signals.ts';
import { audioFile, gainOfImpulse, impulseOf, largestError, storedTuning } from '../filters.ts';
import { sweep } from '../samples.ts';

const folder = scratchFolders()();
const imported = (channels, { name = 'a.wav', rate, codec, ...options } = {}) =>
  importFile(audioFile(folder, channels, { rate, codec }), name, options);
const cutoffOf = ({ preset }) => preset.parameters['speaker.cutoff'];

const LOUDSPEAKER = ['highpass=f=400', 'equalizer=f=3000:g=6:t=q:w=2'];
const TUNING = ['highpass=f=90', 'equalizer=f=200:g=8:t=q:w=1', 'equalizer=f=900:g=-5:t=q:w=2'];

describe('a measurement', () => {
  test.each([
    [8000, 0.002, 'pcm_s16le', 'a.wav'],
    [44100, 0, 'pcm_f32le', 'a.irs'],
    [48000, 1, 'pcm_s24le', 'a.wav'],
    [192000, 0.05, 'pcm_f64le', 'a.wav'],
  ])('at %d Hz, %d s late, as %s in %s, gives the cutoff and the curve', async (rate, late, format, name) => {
    const samples = impulseOf(LOUDSPEAKER, { rate, seconds: late + 0.2, delay: late * rate });
    const result = await imported([scale(samples, -0.5)], { rate, name, codec: ['-c:a', format] });
    expect(result.findings).toContainEqual(expect.stringMatching(/^Assumed: a measured response/));
    expect(Math.abs(cutoffOf(result) / 400 - 1)).toBeLessThan(0.12);
    const gain = gainOfImpulse(samples, rate);
    const stored = (hz) => levelAt(result.preset.loudspeaker.response.points, hz);
    const shape = (curve) => (hz) => curve(hz) - curve(1000);
    expect(largestError(shape(stored), shape(gain), sweep(200, Math.min(16000, rate / 4), 3))).toBeLessThan(0.7);
  });

  test('may have noise, an offset, and distortion before its peak', async () => {
    const samples = impulseOf(LOUDSPEAKER, { seconds: 2, delay: RATE });
    const spoilt = mix(scale(samples, 0.5), noise(2, 1e-4), scale(impulse(2 * RATE, 0.8 * RATE), 0.05)).map(
      (x) => x + 1e-4,
    );
    const result = await imported([spoilt]);
    expect([result.kind, Math.abs(cutoffOf(result) / 400 - 1) < 0.12]).toEqual(['response', true]);
  });

  test('in stereo gives either channel, and ignores one that is silent', async () => {
    const [low, high] = [200, 800].map((hz) => impulseOf([`highpass=f=${hz}`], { seconds: 0.2, delay: 100 }));
    expect(cutoffOf(await imported([low, high], { column: 'right' })) / 800).toBeCloseTo(1, 1);
    expect(cutoffOf(await imported([scale(low, 0), low])) / 200).toBeCloseTo(1, 1);
  });
});

describe('a correction filter', () => {
  const filter = impulseOf(TUNING, { seconds: 0.1 });
  const late = concat(new Float64Array(500), filter);
  test.each([
    ['has no delay', [filter], 'a.wav', 1],
    ["is a convolver's file", [late, late], 'a.irs', 1],
    ['is linear-phase', [convolve(filter, filter.toReversed())], 'a.wav', 2],
  ])('is known since it %s', async (reason, channels, name, times) => {
    const result = await imported(channels, { name });
    expect(result.findings[0]).toContain(`Assumed: a tuning, since it ${reason}`);
    const wanted = gainOfImpulse(filter);
    expect(largestError(storedTuning(result), (hz) => times * wanted(hz))).toBeLessThan(0.3 * times);
    expect(result.warnings.some((warning) => /Its phase and its delay/.test(warning))).toBe(channels[0] !== filter);
  });

  test('is known by its bass, whatever its level and its dips', async () => {
    const shelf = impulseOf(['equalizer=f=300:g=-15:t=q:w=1'], { seconds: 0.1, delay: 300 });
    const result = await imported([scale(shelf, 0.01)]);
    expect(result.findings[0]).toContain('a tuning, since it does not roll off');
    expect(Math.abs(storedTuning(result)(1000))).toBeLessThan(1);
  });

  test('in true stereo gives each side its response to a centred signal', async () => {
    const [direct, crossed] = [impulse(4800), scale(impulseOf(['lowpass=f=100:p=1'], { seconds: 0.1 }), 0.5)];
    const result = await imported([direct, crossed, crossed, direct], { name: 'a.irs' });
    expect(largestError(storedTuning(result), gainOfImpulse(mix(direct, crossed)))).toBeLessThan(0.1);
    expect(result.warnings).toEqual([expect.stringMatching(/crossfeed/)]);
  });

  test('or a measurement is what the user says it is', async () => {
    for (const [samples, kind] of [
      [filter, 'response'],
      [impulseOf(LOUDSPEAKER), 'tuning'],
    ]) {
      const result = await imported([samples], { kind });
      expect([result.kind, result.findings.join()]).toEqual([kind, expect.not.stringContaining('Assumed')]);
    }
  });
});

test.each([
  [/silent/, () => [new Float64Array(1000)]],
  [/not an impulse response/, () => [sine(440, 1)]],
  [/not an impulse response/, () => [noise(1)]],
])('audio is refused with %s', (message, make) => expect(imported(make())).rejects.toThrow(message));

test('samples that are no numbers get a warning', async () => {
  const { warnings } = await imported([Float64Array.of(1, NaN, 0, 0)]);
  expect(warnings).toEqual([expect.stringMatching(/faulty/)]);
});

test('a file that is cut short or too large is refused with the cause', async () => {
  const bytes = audioFile(folder, [impulseOf(LOUDSPEAKER)]);
  await expect(importFile(bytes.subarray(0, 30), 'a.wav')).rejects.toThrow(/audio cannot be read/);
  await expect(importFile(Buffer.concat([bytes], 100_000_001), 'a.wav')).rejects.toThrow(/larger than 100 MB/);
});
