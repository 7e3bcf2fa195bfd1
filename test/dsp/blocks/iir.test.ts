import { join } from 'node:path';
import { expect, test } from 'vitest';
import { db, peak, responseAt } from '../../support/analysis.ts';
import { instantiate } from '../../support/assembly.ts';
import { filtered } from '../../support/ffmpeg.ts';
import { impulse, minus, RATE, signal } from '../../support/signals.ts';

const filters = await instantiate(join(import.meta.dirname, 'iir.as.ts'));
const { band, bandpass, butterworth, chebyshev, elliptic, pass } = filters;

function impulseResponse(filter, frames = 2 ** 15) {
  const response = filters.doubles(impulse(frames));
  filters.filter(filter, response.handle);
  return response.array;
}

const warp = (hz) => Math.tan((Math.PI * hz) / RATE);
const sweep = signal(82, (n) => 10 * 1.1 ** n);

/** Each shape's filter, and the prototype's frequency that it maps a frequency to. */
const SHAPES = {
  lowpass: [(prototype) => pass(prototype, RATE, 1000, false), (hz) => warp(hz) / warp(1000)],
  highpass: [(prototype) => pass(prototype, RATE, 1000, true), (hz) => warp(1000) / warp(hz)],
  bandpass: [
    (prototype) => bandpass(prototype, RATE, 500, 2000),
    (hz) => Math.abs(warp(hz) ** 2 - warp(500) * warp(2000)) / (warp(hz) * (warp(2000) - warp(500))),
  ],
};
const cases = Object.keys(SHAPES).flatMap((shape) => [1, 2, 3, 4, 5].map((order) => [shape, order]));

test.each(cases)('a Butterworth and a Chebyshev %s of order %i follow their closed forms', (shape, order) => {
  const [create, place] = SHAPES[shape];
  const polynomial = (w) => (w <= 1 ? Math.cos(order * Math.acos(w)) : Math.cosh(order * Math.acosh(w)));
  for (const [prototype, loss] of [
    [butterworth(order), (w) => w ** (2 * order)],
    [chebyshev(order, 1), (w) => (10 ** 0.1 - 1) * polynomial(w) ** 2],
  ]) {
    const response = impulseResponse(create(prototype), 2 ** 14);
    for (const hz of sweep) expect(responseAt(response, hz).gain).toBeCloseTo((1 + loss(place(hz))) ** -0.5, 9);
  }
});

test.each(cases.filter(([, order]) => order > 1))('an elliptic %s of order %i keeps its ripples', (shape, order) => {
  const [create, place] = SHAPES[shape];
  const response = impulseResponse(create(elliptic(order, 1, 40)), 2 ** 14);
  const levels = (wanted) => sweep.filter((hz) => wanted(place(hz))).map((hz) => db(responseAt(response, hz).gain));
  expect(Math.max(...levels((w) => w <= 1))).toBeLessThan(1e-6);
  expect(Math.min(...levels((w) => w <= 1))).toBeGreaterThan(-1.000001);
  expect(db(responseAt(response, shape === 'bandpass' ? 500 : 1000).gain)).toBeCloseTo(-1, 4);
  // The stop band's edge by the degree equation, rounded up.
  expect(Math.max(...levels((w) => w >= [7.1, 2.42, 1.52, 1.22][order - 2]))).toBeCloseTo(-40, 0);
});

test('a frequency above Nyquist is clamped', () => {
  const lowpass = impulseResponse(pass(butterworth(4), 8000, 20000, false));
  const ringing = impulseResponse(bandpass(chebyshev(2, 1), 8000, 9000, 20000));
  expect(responseAt(lowpass, 3000, 8000).gain).toBeCloseTo(1, 3);
  expect(peak(ringing.subarray(30000))).toBeLessThan(1e-9);
});

/** In the order of `Shape`. */
const BANDS = ['equalizer=g=9', 'lowshelf=g=9', 'highshelf=g=9', 'lowpass=p=2', 'highpass=p=2'];

test.each(BANDS)("the equaliser equals ffmpeg's %s", (graph) => {
  const [expected] = filtered([impulse(2000)], `${graph}:f=700:t=q:w=1.3:precision=f64`);
  expect(peak(minus(impulseResponse(band(BANDS.indexOf(graph), RATE, 700, 9, 1.3), 2000), expected))).toBeLessThan(
    1e-9,
  );
});
