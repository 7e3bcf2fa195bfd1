// From an impulse response to a curve.
import { RealFft } from '../../dsp/blocks/fft.ts';
import { Arena } from '../../dsp/kernels/arena.ts';
import { formatHz } from '../derive.ts';
import { PresetError } from '../error.ts';
import type { Point } from './curve.ts';
import { mean, powerToDb, STEPS_PER_OCTAVE } from './grid.ts';

export interface Impulse {
  readonly rateHz: number;
  /** One array for each channel. */
  readonly samples: readonly Float64Array[];
}

const MIN_RATE_HZ = 4000;
/** How far a measurement is read on each side of its peak. A sweep's harmonics lie further before it. */
const [BEFORE_SECONDS, AFTER_SECONDS] = [0.05, 0.5];
/** A response is not taken to have ended in the noise before this. */
const MIN_DECAY_SECONDS = 0.1;
const BLOCK_SECONDS = 0.01;
/** The energy around the peak, as the time that the peak would take for it. Speech and music have more. */
const MAX_SPREAD_SECONDS = 0.012;
/** Above this share of the sample rate, a measurement shows the converters' filters. */
const TOP_SHARE = 0.45;
/** The longest transform that the arena holds. */
export const MAX_FFT_SIZE = 2 ** 19;
const LOWEST_HZ = 10;

export const energyOf = (samples: Float64Array): number => samples.reduce((sum, sample) => sum + sample * sample, 0);

export function peakIndex(samples: Float64Array): number {
  let peak = 0;
  for (let at = 1; at < samples.length; at++) if (Math.abs(samples[at]) > Math.abs(samples[peak])) peak = at;
  return peak;
}

/** Without a channel that is 40 dB under the other, which was not in use. */
export function liveChannels(channels: readonly Float64Array[]): Float64Array[] {
  const energies = channels.map(energyOf);
  return channels.filter((_, channel) => energies[channel] > 1e-4 * Math.max(...energies));
}

/** Throws a PresetError unless the audio is one short event. */
export function checkImpulse({ rateHz, samples }: Impulse): void {
  if (!samples.every((channel) => Number.isFinite(energyOf(channel))))
    throw new PresetError('The audio is damaged: some samples are not numbers');
  const channels = liveChannels(samples);
  if (channels.length === 0) throw new PresetError('The audio is silent');
  if (rateHz < MIN_RATE_HZ) throw new PresetError(`The sample rate of ${rateHz} Hz is too low for an impulse response`);
  for (const channel of channels) {
    const peak = peakIndex(channel);
    const near = energyOf(channel.subarray(Math.max(0, peak - BEFORE_SECONDS * rateHz), peak + AFTER_SECONDS * rateHz));
    const nearest = energyOf(
      channel.subarray(Math.max(0, peak - BLOCK_SECONDS * rateHz), peak + BEFORE_SECONDS * rateHz),
    );
    if (
      near < 0.6 * energyOf(channel) ||
      nearest < 0.4 * near ||
      near > MAX_SPREAD_SECONDS * rateHz * channel[peak] ** 2
    )
      throw new PresetError('The audio is not an impulse response, which is one click and its decay');
  }
}

/** The power gain at even steps of pitch, each the mean over its step. `samples` are at most MAX_FFT_SIZE. */
export function powerSpectrum(samples: Float64Array, rateHz: number, lowHz: number, highHz: number): Point[] {
  const size = Math.min(MAX_FFT_SIZE, 2 ** Math.ceil(Math.log2(Math.max(samples.length, rateHz))));
  const fft = new RealFft(new Arena(), size);
  fft.time.set(samples);
  fft.forward();
  const powerAt = (bin: number): number => fft.re[bin] ** 2 + fft.im[bin] ** 2;
  const halfStep = 2 ** (0.5 / STEPS_PER_OCTAVE);
  return Array.from({ length: Math.floor(STEPS_PER_OCTAVE * Math.log2(highHz / lowHz)) + 1 }, (_, step) => {
    const hz = lowHz * 2 ** (step / STEPS_PER_OCTAVE);
    const place = Math.min(size / 2 - 1, (hz * size) / rateHz);
    const [from, to] = [Math.ceil(place / halfStep), Math.min(size / 2, Math.floor(place * halfStep))];
    if (to > from) return [hz, mean(Array.from({ length: to - from + 1 }, (_, n) => powerAt(from + n)))];
    const below = Math.floor(place);
    return [hz, powerAt(below) + (place - below) * (powerAt(below + 1) - powerAt(below))];
  });
}

/** The frames after the peak until the decay meets the noise at the file's end. */
function decayFrames(tail: Float64Array, rateHz: number): number {
  const block = Math.round(BLOCK_SECONDS * rateHz);
  const last = tail.subarray(Math.floor(0.9 * tail.length));
  const noise = (block * energyOf(last)) / last.length;
  const limit = Math.min(tail.length, Math.round(AFTER_SECONDS * rateHz));
  for (let at = Math.round(MIN_DECAY_SECONDS * rateHz); at < limit; at += block)
    if (energyOf(tail.subarray(at, at + block)) <= 2 * noise) return at;
  return limit;
}

/** The part around the peak, without its offset, and faded at both ends (a Tukey window). */
function windowed(samples: Float64Array, rateHz: number): Float64Array {
  const peak = peakIndex(samples);
  const before = Math.min(peak, Math.round(BEFORE_SECONDS * rateHz));
  const after = decayFrames(samples.subarray(peak), rateHz);
  const beyond = samples.subarray(peak + after);
  const offset = beyond.length > after ? beyond.reduce((sum, sample) => sum + sample) / beyond.length : 0;
  const fade = (left: number, length: number): number => Math.sin((Math.PI / 2) * Math.min(1, left / length)) ** 2;
  // A response that starts with the file has its rise in those first samples.
  const rise = peak > before ? before / 2 : 1;
  return samples
    .slice(peak - before, peak + after)
    .map((sample, at) => (sample - offset) * fade(at + 1, rise) * fade(before + after - at, after / 4));
}

export const describeImpulse = ({ rateHz, samples }: Impulse): string =>
  `${['', 'stereo '][samples.length - 1] ?? `${samples.length}-channel `}impulse response, ${samples[0].length} samples at ${rateHz} Hz`;

/** A loudspeaker's response in dB. Channels are averaged by power, so their delays do not matter. */
export function measuredResponse(impulse: Impulse): { points: Point[]; description: string } {
  const { rateHz } = impulse;
  const parts = liveChannels(impulse.samples).map((channel) => windowed(channel, rateHz).subarray(0, MAX_FFT_SIZE));
  if (parts.length === 0) throw new PresetError('That channel is silent');
  // What does not fit the window once is not measured.
  const lowHz = Math.max(LOWEST_HZ, ...parts.map(({ length }) => rateHz / length));
  const highHz = Math.min(24000, TOP_SHARE * rateHz);
  if (highHz < 4 * lowHz)
    throw new PresetError(`The impulse response is too short for a measurement: it has ${parts[0].length} samples`);
  const spectra = parts.map((part) => powerSpectrum(part, rateHz, lowHz, highHz));
  return {
    points: spectra[0].map(([hz], at) => [hz, powerToDb(mean(spectra.map((spectrum) => spectrum[at][1])))]),
    description: `${describeImpulse(impulse)}; ${Math.round((1000 * parts[0].length) / rateHz)} ms around its peak give ${formatHz(lowHz)} to ${formatHz(highHz)}${parts.length > 1 ? ', with the channels averaged' : ''}`,
  };
}
