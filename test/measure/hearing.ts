// Simple models of a listener and of a small loudspeaker. Signals are mono.
import { convolve, powerDb, powerWhere, spectrum, transform, fft } from '../support/analysis.ts';
import { RATE, signal } from '../support/signals.ts';

const SEGMENT_FRAMES = 16384;

/** The mean spectrum of half-overlapping segments. */
export function meanSpectrum(x) {
  const count = Math.max(1, Math.floor((2 * x.length) / SEGMENT_FRAMES) - 1);
  const parts = Array.from({ length: count }, (_, n) =>
    spectrum(x.subarray((n * SEGMENT_FRAMES) / 2, (n / 2 + 1) * SEGMENT_FRAMES)),
  );
  const mean = new Float64Array(parts[0].hz.length);
  for (const { power } of parts) for (let k = 0; k < mean.length; k++) mean[k] += power[k] / count;
  return { hz: parts[0].hz, power: mean };
}

/** IEC 61672-1, equation E.6, as a gain in amplitude. */
function aWeight(hz) {
  const [p1, p2, p3, p4] = [20.6, 107.7, 737.9, 12194].map((pole) => Math.hypot(hz, pole));
  return (1.259 * 12194 ** 2 * hz ** 4) / (p1 * p1 * p2 * p3 * p4 * p4);
}

export function levelDbA(x) {
  const { hz, power } = meanSpectrum(x);
  return powerDb(power.reduce((sum, bin, k) => sum + bin * aWeight(hz[k]) ** 2, 0));
}

/** The centres of the thirds of an octave from 100 Hz to 12.5 kHz. */
export const THIRDS_HZ = Array.from({ length: 22 }, (_, n) => 1000 * 2 ** ((n - 10) / 3));

/** For each third of an octave, the level of `heard` against that of `original`. */
export function bandChangesDb(original, heard) {
  const [before, after] = [original, heard].map(meanSpectrum);
  return THIRDS_HZ.map((centre) => {
    const within = (hz) => hz >= centre / 2 ** (1 / 6) && hz < centre * 2 ** (1 / 6);
    return powerDb(powerWhere(after, within)) - powerDb(powerWhere(before, within));
  });
}

/** A zero-phase filter with this gain in dB at each frequency. */
export function curveFilter(levelDb) {
  const size = 8192;
  const re = signal(size, (k) => 10 ** (levelDb((Math.max(0.5, Math.min(k, size - k)) * RATE) / size) / 20) / size);
  fft(re, new Float64Array(size));
  const taps = signal(size, (n) => re[(n + size / 2) % size] * Math.sin((Math.PI * n) / size) ** 2);
  return (x) => convolve(x, taps).subarray(size / 2, size / 2 + x.length);
}

/** The flattest closed box, by the bilinear transform. `sign` is 1 for the cone's travel, and -1 for its sound. */
function box(x, cutoffHz, sign) {
  const k = Math.tan((Math.PI * cutoffHz) / RATE);
  const [a0, a1, a2] = [1 + Math.SQRT2 * k + k * k, 2 * (k * k - 1), 1 - Math.SQRT2 * k + k * k];
  const gain = sign > 0 ? k * k : 1;
  let [w1, w2] = [0, 0];
  return x.map((sample) => {
    const w = (sample - a1 * w1 - a2 * w2) / a0;
    const y = gain * (w + 2 * sign * w1 + w2);
    w2 = w1;
    w1 = w;
    return y;
  });
}
export const coneTravel = (x, cutoffHz) => box(x, cutoffHz, 1);
export const throughBox = (x, cutoffHz) => box(x, cutoffHz, -1);

const ESTOI = { frame: Math.round(0.0256 * RATE), span: 30, rangeDb: 40 };

/** Rows with no mean and a norm of 1. */
const normalised = (rows) =>
  rows.map((row) => {
    const mean = row.reduce((sum, value) => sum + value) / row.length;
    const norm = Math.hypot(...row.map((value) => value - mean)) + 1e-20;
    return row.map((value) => (value - mean) / norm);
  });
const transposed = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));

/** ESTOI (J. Jensen and C. H. Taal, 2016), from 0 to 1, over those of its 15 bands that lie from `lowestHz` up. */
export function intelligibility(clean, heard, lowestHz) {
  const { frame, span, rangeDb } = ESTOI;
  const window = signal(frame, (n) => Math.sin((Math.PI * (n + 0.5)) / frame) ** 2);
  const starts = Array.from(signal(Math.floor((2 * clean.length) / frame) - 2, (n) => Math.round((n * frame) / 2)));
  const cut = (x, start) => window.map((weight, n) => weight * x[start + n]);
  const levels = starts.map((start) => 20 * Math.log10(Math.hypot(...cut(clean, start)) + 1e-20));
  const spoken = starts.filter((_, n) => levels[n] > Math.max(...levels) - rangeDb);
  const centres = Array.from({ length: 15 }, (_, n) => 150 * 2 ** (n / 3)).filter((hz) => hz >= 0.98 * lowestHz);
  const envelopes = (x) =>
    spoken.map((start) => {
      const { re, im } = transform(cut(x, start));
      return centres.map((centre) => {
        const [from, to] = [-1, 1].map((side) => Math.round((centre * 2 ** (side / 6) * re.length) / RATE));
        return Math.hypot(...re.subarray(from, to), ...im.subarray(from, to));
      });
    });
  const both = [clean, heard].map(envelopes);
  const scores = spoken.slice(span - 1).map((_, first) => {
    const [a, b] = both.map((frames) =>
      normalised(transposed(normalised(transposed(frames.slice(first, first + span))))).flat(),
    );
    return a.reduce((sum, value, n) => sum + value * b[n], 0) / span;
  });
  return scores.reduce((sum, score) => sum + score) / scores.length;
}

/**
 * True if a note's harmonics come within 3 dB of all else in some band from 0.7 to 3 times the cutoff. The band holds
 * three harmonics, or is as wide as the ear's filter (Glasberg and Moore, 1990). `noisePower` is the room's in each band.
 */
export function isNoteHeard(backing, withNote, noteHz, cutoffHz, noisePower) {
  const [without, both] = [backing, withNote].map((x) => spectrum(x));
  for (let first = Math.max(2, Math.ceil((0.7 * cutoffHz) / noteHz)); first < (3 * cutoffHz) / noteHz + 3; first++) {
    const count = Math.max(3, Math.ceil((24.7 + 0.108 * first * noteHz) / noteHz));
    const inBand = (hz) => hz / noteHz >= first - 0.5 && hz / noteHz < first + count - 0.5;
    const onHarmonic = (hz) => inBand(hz) && Math.abs(hz - noteHz * Math.round(hz / noteHz)) < 5 + 0.005 * hz;
    const own = powerWhere(both, onHarmonic) - powerWhere(without, onHarmonic);
    if (2 * own >= powerWhere(both, inBand) - own + noisePower) return true;
  }
  return false;
}
