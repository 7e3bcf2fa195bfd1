import { describe, expect, test } from 'vitest';
import { EdgeSurvey } from '../../../dsp/treble/edge-survey.ts';
import { peak, powerWhere, spectrum } from '../../support/analysis.ts';
import { render } from '../../support/render.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { concat, minus, mix, noise, RATE, scale, sine } from '../../support/signals.ts';
import { cut, edgeTrack, telephone, throughCodec } from './measures.ts';

const folder = scratchFolders();
const narrow = (edgeHz, seconds, rate = RATE) => cut([noise(seconds, 0.1, 1, rate)], edgeHz, rate)[0];
const expectNear = (edgesHz, hz) => expect(peak(edgesHz.map((edgeHz) => edgeHz / hz - 1))).toBeLessThan(0.05);

/** Notes over noise that falls 6 dB an octave, as music does. */
function musicLike(seconds, seed) {
  let state = 0;
  const falling = noise(seconds, 0.02, seed).map((sample) => (state = 0.9 * state + sample));
  return mix(falling, sine(110, seconds, 0.2), sine(660, seconds, 0.05));
}

describe('treble.auto', () => {
  test.each([
    [3000, 8000],
    [3400, 16000],
    [3000, 48000],
    [8000, 44100],
    [11000, 96000],
    [16000, 48000],
    [19000, 48000],
    [8000, 384000],
  ])('finds %i Hz at a rate of %i within a second', (edgeHz, rate) =>
    expectNear(edgeTrack([narrow(edgeHz, 1.2, rate)], rate).slice(9), edgeHz),
  );

  test('finds the edge at low latency, in one channel alone, and under a floor of noise', () => {
    const sound = [new Float64Array(1.2 * RATE), mix(narrow(6000, 1.2), noise(1.2, 0.004, 2))];
    expectNear(edgeTrack(sound, RATE, { latency: 'low' }).slice(9), 6000);
  });

  test('holds it through silence, and through a passage that sinks into the floor', () => {
    const x = narrow(8000, 1);
    const passages = mix(concat(x, scale(x, 0.002), scale(x, 0), scale(x, 0.02)), noise(4, 3e-4, 2));
    expectNear(edgeTrack([concat(x, new Float64Array(2 * RATE), passages)]).slice(9), 8000);
  });

  test('follows each change of material within a second', () => {
    const parts = [
      narrow(11000, 1.5),
      narrow(4500, 1.5),
      narrow(15000, 1.5),
      scale(noise(1.5), 0.1),
      narrow(8000, 1.5),
    ];
    const track = edgeTrack([concat(...parts)]);
    const late = (part) => track.slice(15 * part + 9, 15 * part + 15);
    [11000, 4500, 15000, 0, 8000].forEach((hz, part) =>
      hz ? expectNear(late(part), hz) : expect(peak(late(part))).toBe(0),
    );
  });

  test.each([
    ['noise', noise(1.5)],
    ['a falling spectrum', musicLike(1.5, 1)],
    ['sound that ends at 20 kHz', narrow(20000, 1.5)],
    ...[3000, 5000, 12000].map((hz) => [`a tone of ${hz} Hz`, sine(hz, 1.5)]),
  ])('changes no sample of %s', (_, x) => {
    for (const latency of ['full', 'low'])
      expect(peak(minus(render([x], { 'treble.on': true, latency })[0], x))).toBe(0);
  });

  test.each([
    ['mp3', '-b:a 64k'],
    ['mp3', '-b:a 128k'],
    ['m4a', '-b:a 32k'],
    ['m4a', '-b:a 96k'],
    ['opus', '-b:a 32k -cutoff 8000'],
  ])('finds where %s %s ends', (extension, options) => {
    const coded = throughCodec([musicLike(1.5, 1), musicLike(1.5, 2)], folder(), extension, options);
    const [before, after] = [musicLike(1.5, 1), coded[0]].map((x) => spectrum(x.subarray(RATE / 4, RATE)));
    const kept = (hz) =>
      [after, before].map((s) => powerWhere(s, (at) => Math.abs(at - hz) < 50)).reduce((a, b) => a / b);
    // The end is where the codec has taken 20 dB away.
    let endHz = 20000;
    while (kept(endHz) < 0.01) endHz -= 100;
    expectNear(edgeTrack(coded).slice(9, 14), endHz);
  });

  test.each(['mulaw', 'alaw'])('finds the telephone band under the noise of %s', (law) => {
    expectNear(edgeTrack(telephone([musicLike(1.5, 1)], folder(), law)).slice(9), 3400);
  });
});

describe('the edge of a whole recording', () => {
  const surveyed = (sound, frames = 1001) => {
    const survey = new EdgeSurvey({ rateHz: RATE, channels: sound.length });
    for (let at = 0; at < sound[0].length; at += frames) survey.add(sound.map((x) => x.subarray(at, at + frames)));
    return survey.edgeHz;
  };

  test('is the one that most of its sound has, however it is cut into blocks', () => {
    const x = concat(new Float64Array(4 * RATE), narrow(5000, 1), narrow(12000, 3));
    x[5 * RATE] = NaN;
    expectNear([surveyed([x, x, x])], 12000);
    expect(surveyed([x], 7)).toBe(surveyed([x], 65536));
  });

  test('is undefined for mostly full-band sound, for silence and for nothing', () => {
    const sounds = [concat(narrow(8000, 1), noise(3)), new Float64Array(RATE), new Float64Array(0)];
    expect(sounds.map((x) => surveyed([x]))).toEqual([undefined, undefined, undefined]);
  });
});
