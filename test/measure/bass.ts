// Measures of virtual bass. A device maps (signal, cutoff) to its harmonics alone; only what lies above the cutoff counts.
import { bandpass, energy, median, powerDb, powerWhere, spectrum } from '../support/analysis.ts';
import { render } from '../support/render.ts';
import { concat, mix, RATE, signal, sine, stereo } from '../support/signals.ts';

/** The whole output of the bass module for a signal in both channels. */
export const enhance = (x, cutoffHz, parameters = {}) =>
  render(stereo(x), { 'bass.on': true, 'bass.level': 'fixed', 'speaker.cutoff': cutoffHz, ...parameters })[0];

export const bantam =
  (parameters = {}) =>
  (x, cutoffHz) =>
    enhance(x, cutoffHz, { 'bass.listen': true, ...parameters });

const SECONDS = 2.6;
/** Two seconds of a signal, once a device has settled. */
export const steady = (x) => x.subarray(0.45 * RATE, 2.45 * RATE);
export const tones = (notesHz, peak = 0.2) => mix(...notesHz.map((hz) => sine(hz, SECONDS, peak)));
export const spread = (values) => Math.max(...values) - Math.min(...values);

/** The power that is no harmonic of any of the notes, over the power that is. */
export function inharmonicDb(y, notesHz, cutoffHz, widthHz = 2.2) {
  const bins = spectrum(y);
  const harmonic = (hz) => notesHz.some((note) => Math.abs(hz - Math.round(hz / note) * note) < widthHz);
  const [off, on] = [false, true].map((wanted) => powerWhere(bins, (hz) => hz >= cutoffHz && harmonic(hz) === wanted));
  return powerDb(off / on);
}

export const intermodulationDb = (device, notesHz, cutoffHz) =>
  inharmonicDb(steady(device(tones(notesHz), cutoffHz)), notesHz, cutoffHz);

/** The harmonics' power over that of the tone they stand for. */
export function levelDb(device, hz, cutoffHz, peak = 0.25) {
  const above = powerWhere(spectrum(steady(device(tones([hz], peak), cutoffHz))), (at) => at >= cutoffHz);
  return powerDb(above / (peak ** 2 / 2));
}

/**
 * The same as intermodulation, for a note that glides up an octave in a second. The output is read at equal steps of the
 * note's phase, which makes its true harmonics steady tones.
 */
export function glideErrorDb(device, fromHz, cutoffHz) {
  const x = signal(2 * RATE, (n) => 0.3 * Math.sin((2 * Math.PI * fromHz * 2 ** (n / RATE - 0.5)) / Math.LN2));
  const y = device(x, cutoffHz);
  const straightened = signal(RATE / Math.LN2, (n) => {
    const at = RATE * (0.5 + Math.log2(1 + (n * Math.LN2) / RATE));
    const frame = Math.floor(at);
    return y[frame] + (at - frame) * (y[frame + 1] - y[frame]);
  });
  return inharmonicDb(straightened, [fromHz], cutoffHz / 2, fromHz / 10);
}

/** A drum that falls from 100 to 50 Hz and dies away. */
export const kick = (seconds) =>
  signal(seconds * RATE, (n) => {
    const t = n / RATE;
    return 0.5 * Math.sin(2 * Math.PI * 50 * (t + 0.03 * (1 - Math.exp(-t / 0.03)))) * Math.exp(-t / 0.08);
  });

/** The share of the harmonics' energy that comes over 10 ms before a kick, and how late its centre is. */
export function kickTiming(device, cutoffHz, startFrames = RATE / 2) {
  const x = concat(new Float64Array(startFrames), kick(1));
  const y = bandpass(device(x, cutoffHz), 0.8 * cutoffHz, 8000);
  const centreMs = (z) => (1000 * z.reduce((sum, sample, n) => sum + n * sample * sample, 0)) / energy(z) / RATE;
  return {
    earlyDb: powerDb(energy(y.subarray(0, startFrames - RATE / 100)) / energy(y)),
    lateMs: centreMs(y) - centreMs(x),
  };
}

/** The correlation between the envelopes of the bass and of its harmonics, in steps of 50 ms. */
export function following(device, x, cutoffHz) {
  const step = RATE / 20;
  const [a, b] = [bandpass(x, 22, cutoffHz, RATE, 9601), bandpass(device(x, cutoffHz), cutoffHz, 8000)].map((z) => {
    const levels = signal(Math.floor(z.length / step), (n) => Math.sqrt(energy(z.subarray(n * step, (n + 1) * step))));
    const mean = levels.reduce((sum, level) => sum + level) / levels.length;
    return levels.map((level) => level - mean);
  });
  return a.reduce((sum, value, n) => sum + value * b[n], 0) / Math.sqrt(energy(a) * energy(b));
}

/**
 * The most that any of a note's harmonics between the cutoff and four times it loses, from the input `x` to the whole
 * output `y`, in any half second. Harmonics over 50 dB under the note's loudest half second are left out.
 */
export function worstLossDb(x, y, noteHz, cutoffHz) {
  const starts = signal(Math.floor((4 * x.length) / RATE) - 1, (n) => (n * RATE) / 4);
  const [before, after] = [x, y].map((z) => Array.from(starts, (at) => spectrum(z.subarray(at, at + RATE / 2))));
  const floor = 1e-5 * Math.max(...before.map((bins) => powerWhere(bins, () => true)));
  let worst = -Infinity;
  for (let order = Math.ceil(cutoffHz / noteHz); order * noteHz < 4 * cutoffHz; order++) {
    const near = (hz) => Math.abs(hz - order * noteHz) < noteHz / 3;
    before.forEach((bins, n) => {
      const power = powerWhere(bins, near);
      if (power > floor) worst = Math.max(worst, powerDb(power / powerWhere(after[n], near)));
    });
  }
  return worst;
}

/** The whole output's power over the input's, for tones from half the cutoff to twice it. */
export const crossoverDb = (cutoffHz, parameters = {}) =>
  [0.5, 0.7, 0.85, 1, 1.15, 1.4, 2].map((ratio) => {
    const x = sine(ratio * cutoffHz, 1.2, 0.25);
    const [before, after] = [x, enhance(x, cutoffHz, parameters)].map((z) =>
      powerWhere(spectrum(z.subarray(RATE / 2, RATE)), () => true),
    );
    return powerDb(after / before);
  });

/** The same as intermodulation, for a walking line of plucked notes, four a second: the median over its notes. */
export function lineErrorDb(device, cutoffHz, beside = undefined) {
  const notesHz = [55, 65.4, 73.4, 82.4, 73.4, 49, 98, 61.7, 55, 110, 82.4, 41.2, 55];
  const pluck = (hz) =>
    signal(RATE / 4, (n) => {
      const t = n / RATE;
      const wave = [1, 0.5, 0.2, 0.1].reduce(
        (sum, size, k) => sum + size * Math.sin(2 * Math.PI * (k + 1) * hz * t),
        0,
      );
      return 0.25 * wave * Math.min(1, t / 0.004, (0.25 - t) / 0.01) * Math.exp(-t / 0.3);
    });
  const line = concat(...notesHz.map(pluck));
  const y = device(beside ? mix(line, beside(line.length / RATE)) : line, cutoffHz);
  return median(
    notesHz.map((hz, n) => inharmonicDb(y.subarray((n * RATE) / 4, ((n + 1) * RATE) / 4), [hz], cutoffHz, 14)),
  );
}
