import { expect, test } from 'vitest';
import { Equaliser } from '../../../dsp/blocks/equaliser.ts';
import { BandpassFilter, PassFilter } from '../../../dsp/blocks/iir.ts';
import { butterworth, chebyshev, elliptic } from '../../../dsp/blocks/prototypes.ts';
import { Arena } from '../../../dsp/kernels/arena.ts';
import { db, peak, responseAt } from '../../support/analysis.ts';
import { filtered } from '../../support/ffmpeg.ts';
import { impulse, minus, RATE, signal } from '../../support/signals.ts';

const arena = new Arena();

function impulseResponse(filter, frequencies, frames = 2 ** 15) {
  Object.assign(filter, frequencies).design();
  const response = arena.doubles(frames);
  response.set(impulse(frames));
  filter.process(response, response, 0);
  return response;
}

const warp = (hz) => Math.tan((Math.PI * hz) / RATE);
const sweep = signal(82, (n) => 10 * 1.1 ** n);

/** Each shape's filter, and the prototype's frequency that it maps a frequency to. */
const SHAPES = {
  lowpass: [(prototype) => new PassFilter(arena, 'lowpass', prototype, RATE, 1), (hz) => warp(hz) / warp(1000)],
  highpass: [(prototype) => new PassFilter(arena, 'highpass', prototype, RATE, 1), (hz) => warp(1000) / warp(hz)],
  bandpass: [
    (prototype) => new BandpassFilter(arena, prototype, RATE, 1),
    (hz) => Math.abs(warp(hz) ** 2 - warp(500) * warp(2000)) / (warp(hz) * (warp(2000) - warp(500))),
  ],
};
const EDGES = { cutoffHz: 1000, lowHz: 500, highHz: 2000 };
const cases = Object.keys(SHAPES).flatMap((shape) => [1, 2, 3, 4, 5].map((order) => [shape, order]));

test.each(cases)('a Butterworth and a Chebyshev %s of order %i follow their closed forms', (shape, order) => {
  const [create, place] = SHAPES[shape];
  const polynomial = (w) => (w <= 1 ? Math.cos(order * Math.acos(w)) : Math.cosh(order * Math.acosh(w)));
  for (const [prototype, loss] of [
    [butterworth(order), (w) => w ** (2 * order)],
    [chebyshev(order, 1), (w) => (10 ** 0.1 - 1) * polynomial(w) ** 2],
  ]) {
    const response = impulseResponse(create(prototype), EDGES, 2 ** 14);
    for (const hz of sweep) expect(responseAt(response, hz).gain).toBeCloseTo((1 + loss(place(hz))) ** -0.5, 9);
  }
});

test.each(cases.filter(([, order]) => order > 1))('an elliptic %s of order %i keeps its ripples', (shape, order) => {
  const [create, place] = SHAPES[shape];
  const response = impulseResponse(create(elliptic(order, 1, 40)), EDGES, 2 ** 14);
  const levels = (wanted) => sweep.filter((hz) => wanted(place(hz))).map((hz) => db(responseAt(response, hz).gain));
  expect(Math.max(...levels((w) => w <= 1))).toBeLessThan(1e-6);
  expect(Math.min(...levels((w) => w <= 1))).toBeGreaterThan(-1.000001);
  expect(db(responseAt(response, shape === 'bandpass' ? 500 : 1000).gain)).toBeCloseTo(-1, 4);
  // The stop band's edge by the degree equation, rounded up.
  expect(Math.max(...levels((w) => w >= [7.1, 2.42, 1.52, 1.22][order - 2]))).toBeCloseTo(-40, 0);
});

test('a frequency above Nyquist is clamped', () => {
  const lowpass = impulseResponse(new PassFilter(arena, 'lowpass', butterworth(4), 8000, 1), { cutoffHz: 20000 });
  const bandpass = impulseResponse(new BandpassFilter(arena, chebyshev(2, 1), 8000, 1), { lowHz: 9000, highHz: 20000 });
  expect(responseAt(lowpass, 3000, 8000).gain).toBeCloseTo(1, 3);
  expect(peak(bandpass.subarray(30000))).toBeLessThan(1e-9);
});

test.each([
  ['peak', 'equalizer=g=9'],
  ['lowShelf', 'lowshelf=g=9'],
  ['highShelf', 'highshelf=g=9'],
  ['lowpass', 'lowpass=p=2'],
  ['highpass', 'highpass=p=2'],
])("the equaliser's %s equals ffmpeg's", (shape, graph) => {
  const equaliser = new Equaliser(arena, [shape], RATE, 1);
  [equaliser.frequencyHz[0], equaliser.q[0], equaliser.gainDb[0]] = [700, 1.3, 9];
  const [expected] = filtered([impulse(2000)], `${graph}:f=700:t=q:w=1.3:precision=f64`);
  expect(peak(minus(impulseResponse(equaliser, {}, 2000), expected))).toBeLessThan(1e-9);
});
