import { expect, test } from 'vitest';
import { noticesFor } from '../../../dsp/chain/notices.ts';
import { loudspeakerResponse } from '../../../dsp/loudspeaker/response.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { db, energy, peak } from '../../support/analysis.ts';
import { flat, render } from '../../support/render.ts';
import { minus, mix, noise, RATE, scale, sine, stereo } from '../../support/signals.ts';
import { auditionErrorsDb, LAPTOP_CURVE } from '../loudspeaker/curves.ts';
import { ebur128 } from '../meters/ebur128.ts';

test('the response is the curve, or else the box, or else a box at the cutoff', () => {
  const box = { resonanceHz: 100, q: 2 };
  const at = (hz, loudspeaker) => loudspeakerResponse(flat({ 'speaker.cutoff': 400 }, loudspeaker))(hz);
  expect(at(400)).toBeCloseTo(-3.01, 2);
  expect(at(40)).toBeCloseTo(-40, 2);
  expect(at(100, { box })).toBeCloseTo(6.02, 2);
  expect(at(Math.sqrt(100 * 200), { box, response: LAPTOP_CURVE })).toBeCloseTo(-18, 6);
  expect(at(25, { response: LAPTOP_CURVE })).toBeCloseTo(-67, 1);
});

test.each([8000, 44100, 192000])('the loudspeaker is played with that response at %i Hz', (rate) => {
  expect(peak(auditionErrorsDb({}, rate))).toBeLessThan(0.1);
  expect(peak(auditionErrorsDb({ box: { resonanceHz: 90, q: 1.4 } }, rate))).toBeLessThan(0.1);
  expect(peak(auditionErrorsDb({ response: LAPTOP_CURVE }, rate))).toBeLessThan(1);
});

test.each([false, true])('compare is the unprocessed sound at the same loudness (loudspeaker: %s)', (speaker) => {
  const input = stereo(mix(sine(60, 2, 0.3), noise(2, 0.01)));
  const heard = (parameters) =>
    render(input, { 'audition.speaker': speaker, ...parameters }).map((y) => y.subarray(1.2 * RATE, 1.9 * RATE));
  const processing = { 'bass.on': true, 'output.gain': -7 };
  const [plain, processed, compared] = [{}, processing, { ...processing, 'audition.compare': true }].map(heard);
  expect(Math.abs(ebur128(compared).integratedLufs - ebur128(processed).integratedLufs)).toBeLessThan(0.2);
  const gain = Math.sqrt(energy(compared[0]) / energy(plain[0]));
  expect(db(peak(minus(compared[0], scale(plain[0], gain))) / peak(compared[0]))).toBeLessThan(-35);
});

const noticed = (parameters, rateHz) =>
  noticesFor(packSettings(flat(parameters)), { rateHz, channels: 1 }).map(({ text }) => text);

test.each(['audition.speaker', 'audition.compare'])('%s gives a notice, and leaves a carrier alone', (id) => {
  expect(noticed({}, RATE)).toEqual([]);
  expect(noticed({ [id]: true }, RATE)).toEqual([expect.stringContaining('not a master')]);
  const carrier = { 'pal.on': true, 'pal.modulation': 'dsb' };
  const [without, withIt] = [false, true].map(
    (on) => render([sine(1000, 0.05)], { ...carrier, [id]: on }, { rate: 192000 })[0],
  );
  expect(peak(minus(without, withIt))).toBe(0);
  expect(noticed({ ...carrier, [id]: true }, 192000)).toContainEqual(expect.stringContaining('no effect'));
});
