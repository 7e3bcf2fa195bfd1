// Berktay's far-field model of a parametric loudspeaker, offline and in double precision, and measures on it.
import { Chain } from '../../dsp/chain/chain.ts';
import { READOUT } from '../../dsp/chain/readouts.ts';
import { fft, powerDb, powerWhere, spectrum, transform } from '../support/analysis.ts';
import { flat, play, render } from '../support/render.ts';
import { RATE, signal } from '../support/signals.ts';

export const DRIVE_RATE = 192000;
export const CARRIER_HZ = 40000;

/** The drive signal for a mono sound, with no bass method unless one is named. */
export const drive = (x, parameters, rate = DRIVE_RATE) =>
  render([x], { 'pal.on': true, 'pal.bass': 'off', ...parameters }, { rate })[0];

/** x with each frequency, negative ones too, multiplied by `gainAt(hz)`. */
function shaped(x, gainAt, rate) {
  const { re, im } = transform(x);
  for (let k = 0; k < re.length; k++) {
    const gain = gainAt(((k < re.length / 2 ? k : k - re.length) * rate) / re.length) / re.length;
    re[k] *= gain;
    im[k] *= gain;
  }
  fft(im, re);
  return { re: re.subarray(0, x.length), im: im.subarray(0, x.length) };
}

/** The squared envelope behind an emitter that passes `widthHz` either side of the carrier, and nothing 1 kHz further. */
export function squaredEnvelope(x, { rate = DRIVE_RATE, carrierHz = CARRIER_HZ, widthHz = 4000 } = {}) {
  const passed = (hz) => 2 * Math.max(0, Math.min(1, (widthHz + 1000 - Math.abs(hz - carrierHz)) / 1000));
  const { re, im } = shaped(x, passed, rate);
  return re.map((value, n) => value ** 2 + im[n] ** 2);
}

/** The spectrum of x without its first and last quarter. */
export const steadySpectrum = (x, rate) => spectrum(x.subarray(x.length >> 2, x.length - (x.length >> 2)), rate);

/** The level of some tones in a spectrum, and that of all other audible sound against them. */
export function tonesAndRest(heard, tonesHz) {
  const wanted = (hz) => tonesHz.some((toneHz) => Math.abs(hz - toneHz) < 30);
  const levelDb = powerDb(powerWhere(heard, wanted));
  const restDb = powerDb(powerWhere(heard, (hz) => hz > 30 && hz < 20000 && !wanted(hz)));
  return { levelDb, distortionDb: restDb - levelDb };
}

/** The spectrum in the air: the second derivative of the squared envelope, with a gain of 1 at 1 kHz. */
export function inTheAir(x, emitter = {}) {
  const { hz, power } = steadySpectrum(squaredEnvelope(x, emitter), emitter.rate ?? DRIVE_RATE);
  return { hz, power: power.map((bin, k) => bin * (hz[k] / 1000) ** 4) };
}

/** The share of a drive signal's power that lies under 20 kHz. */
export function leakageDb(x, rate = DRIVE_RATE) {
  const all = steadySpectrum(x, rate);
  return powerDb(powerWhere(all, (hz) => hz < 20000) / powerWhere(all, () => true));
}

/** An emitter's response in air that is flat above 1 kHz and falls by 12 dB an octave below. */
export const modelGain = (hz) => hz ** 2 / Math.hypot(hz ** 2, 1000 ** 2);

/** Geng's setup on the model: DSB at a depth of 1, of a sound whose peak is 1. */
export const throughDsb = (s) =>
  shaped(
    s.map((sample) => 2 * sample + sample ** 2),
    modelGain,
    RATE,
  ).re;

/** The tracker's fundamental in a mono sound after each 10 ms; 0 where it has none. */
export function trackPitch(x, rate = RATE) {
  const chain = new Chain({ rateHz: rate, channels: 1 }, flat({ 'pal.on': true, 'pal.bass': 'harmonic' }));
  const frames = Math.round(rate / 100);
  return signal(Math.floor(x.length / frames), (step) => {
    play(chain, [x.subarray(step * frames, (step + 1) * frames)]);
    return chain.readouts[READOUT.palPitchHz];
  });
}
