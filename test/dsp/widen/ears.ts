// What reaches the ears of a head from two loudspeakers. Angles are in degrees, and left is positive.
import { readKemar } from '../../../scripts/kemar.ts';
import { median, responseAt } from '../../support/analysis.ts';
import { impulse, signal } from '../../support/signals.ts';

export const times = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
export const plus = (a, b, sign = 1) => ({ re: a.re + sign * b.re, im: a.im + sign * b.im });
export const power = ({ re, im }) => re * re + im * im;

/** A head is the response at its left ear. This one is the full KEMAR measurement, not the table made from it. */
export function measuredHead() {
  const { leftEar, rateHz } = readKemar();
  const known = new Map();
  return (degrees, hz) => {
    const key = `${degrees} ${hz}`;
    if (!known.has(key)) known.set(key, responseAt(leftEar(degrees), hz, rateHz));
    return known.get(key);
  };
}

/** Two points in free air. */
export const transparentHead = (radiusMetres) => (degrees, hz) => {
  const phase = (2 * Math.PI * hz * radiusMetres * Math.sin((degrees * Math.PI) / 180)) / 343;
  return { re: Math.cos(phase), im: Math.sin(phase) };
};

export const ONSET = 512;
/** An impulse with a gain for each channel. */
export const panned = (gains, frames = 4096) => gains.map((gain) => impulse(frames, ONSET).map((x) => x * gain));

/** The spectrum at one frequency of a signal that was made from `panned`, without the onset's delay. */
export function spectrumAt(x, hz, rate = 48000) {
  const phase = (2 * Math.PI * hz * ONSET) / rate;
  return times(responseAt(x, hz, rate), { re: Math.cos(phase), im: Math.sin(phase) });
}

export const fromAngle = (head, degrees, hz) => [head(degrees, hz), head(-degrees, hz)];

/** Equations 1 and 2 of Aarts 2000, with the head turned by `turn`. */
export function atEars(head, sound, speakerDegrees, hz, turn = 0) {
  const [left, right] = sound.map((x) => spectrumAt(x, hz));
  const [fromLeft, fromRight] = [speakerDegrees, -speakerDegrees].map((degrees) => fromAngle(head, degrees - turn, hz));
  return [0, 1].map((ear) => plus(times(left, fromLeft[ear]), times(right, fromRight[ear])));
}

/** The median phase delay between the ears from 300 to 1200 Hz, which is the cue that dominates localisation. */
function interauralDelay(earsAt) {
  let phase = 0;
  const delays = signal(37, (n) => {
    const hz = 300 + 25 * n;
    const [left, right] = earsAt(hz);
    const cross = times(left, { re: right.re, im: -right.im });
    const step = Math.atan2(cross.im, cross.re) - phase;
    phase += step - 2 * Math.PI * Math.round(step / (2 * Math.PI));
    return phase / hz;
  });
  return median(delays);
}

/** The angle from which one real source would give the same delay between the ears. */
export function heardAngle(head, sound, speakerDegrees, turn = 0) {
  const delay = interauralDelay((hz) => atEars(head, sound, speakerDegrees, hz, turn));
  const delayFrom = (degrees) => interauralDelay((hz) => fromAngle(head, degrees, hz));
  let below = -80;
  while (below < 75 && delayFrom(below + 5) < delay) below += 5;
  return turn + below + (5 * (delay - delayFrom(below))) / (delayFrom(below + 5) - delayFrom(below));
}

/** How far the pressure at both ears is from a real source's, as a share of its power, over a band. */
export function pressureError(head, sound, speakerDegrees, phantomDegrees, lowHz, highHz) {
  const errors = signal(40, (n) => {
    const hz = lowHz * (highHz / lowHz) ** (n / 39);
    const [actual, wanted] = [atEars(head, sound, speakerDegrees, hz), fromAngle(head, phantomDegrees, hz)];
    return (
      (power(plus(actual[0], wanted[0], -1)) + power(plus(actual[1], wanted[1], -1))) /
      (power(wanted[0]) + power(wanted[1]))
    );
  });
  return errors.reduce((sum, error) => sum + error) / errors.length;
}

/** The gains in dB of a signal that was made from `panned`, across a band. */
export const gainsDb = (x, lowHz, highHz, rate = 48000) =>
  signal(120, (n) => 10 * Math.log10(power(spectrumAt(x, lowHz * (highHz / lowHz) ** (n / 119), rate))));
