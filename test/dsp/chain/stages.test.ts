import { expect, test } from 'vitest';
import { latencyFrames, quantumFrames, REMAINDER, shareLatency } from '../../../dsp/chain/latency.ts';
import { selectedMethod } from '../../../dsp/chain/methods.ts';
import { STAGES } from '../../../dsp/chain/stages.ts';
import { bass } from '../../../dsp/bass/bass.ts';
import { palPreprocessing } from '../../../dsp/pal/pal.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { widen } from '../../../dsp/widen/widen.ts';

test.each([8000, 11025, 44100, 384000])('the shares and the quantum add up to the latency at %i Hz', (rateHz) => {
  for (const low of [false, true]) {
    const total = shareLatency(STAGES, rateHz, low).reduce((sum, frames) => sum + frames, quantumFrames(rateHz, low));
    expect(total).toBe(latencyFrames(rateHz, low));
  }
});

test('a table that overspends the latency, or gives the remainder to no stage or to two, is refused', () => {
  const stage = (lowMs) => ({ fullMs: 0, lowMs });
  expect(() => shareLatency([stage(6), stage(REMAINDER)], 48000, true)).toThrow('32 frames more');
  expect(() => shareLatency([stage(1)], 48000, true)).toThrow('Exactly one');
  expect(() => shareLatency([stage(REMAINDER), stage(REMAINDER)], 48000, true)).toThrow('Exactly one');
});

const PAPER_ATSR = { 'bass.generator': 'atsr', 'bass.design': 'paper', 'bass.channels': 'separate' };
const HRTF = { 'widen.on': true, 'widen.method': 'hrtf' };

test.each([
  ['paper atsr on each channel', [bass], PAPER_ATSR, {}],
  ['paper atsr', [bass], PAPER_ATSR, { channels: 1 }],
  ['exp2', [palPreprocessing, bass], { 'pal.on': true, 'pal.bass': 'exp2' }, {}],
  ['boost', [palPreprocessing, bass], { 'bass.generator': 'boost' }, {}],
  [undefined, [palPreprocessing, bass], { 'bass.on': false }, {}],
  ['hrtf', [widen], HRTF, {}],
  ['natural', [widen], HRTF, { lowLatency: true }],
  [undefined, [widen], HRTF, { channels: 1 }],
])('selects the method %s', (name, modules, parameters, mode) => {
  const stereo = { rateHz: 48000, channels: 2, lowLatency: false };
  expect(selectedMethod(modules, packSettings({ parameters }), { ...stereo, ...mode })?.name).toBe(name);
});
