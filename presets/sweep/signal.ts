// The test signal: exponential sweeps (Farina 2000) at several levels. Recordings of it must stay readable, so its
// figures are as fixed as a file format's.
import { dbToGain } from '../../dsp/blocks/maths.ts';

/** The sweeps of one take: when each starts, and its peak level in dBFS. */
export type Plan = readonly { readonly startSeconds: number; readonly levelDb: number }[];

export const [QUIET_DB, MIDDLE_DB, LOUD_DB] = [-21, -11, -1];

/** The last sweep repeats the first, to show a gain that moved. No two pauses are alike, so any two sweeps tell which they are. */
export const MEASUREMENT: Plan = [
  { startSeconds: 1, levelDb: QUIET_DB },
  { startSeconds: 6, levelDb: MIDDLE_DB },
  { startSeconds: 11.2, levelDb: LOUD_DB },
  { startSeconds: 16.6, levelDb: QUIET_DB },
];

export const singleSweep = (levelDb: number): Plan => [{ startSeconds: 0.5, levelDb }];

/** As a file, in a format that every device plays. */
export const SWEEP_FORMAT = { rateHz: 48000, channels: 2, sampleFormat: 's16' } as const;
const START_HZ = 16;
const OCTAVES_PER_SECOND = 2.5;
export const SWEEP_SECONDS = 4.16;
const [FADE_IN_SECONDS, FADE_OUT_SECONDS] = [0.1, 0.02];
const TAIL_SECONDS = 0.84;

/** How long the sweep takes to multiply its frequency by `ratio`. Harmonic `ratio` comes so much early once deconvolved. */
export const secondsToRise = (ratio: number): number => Math.log2(ratio) / OCTAVES_PER_SECOND;
/** When the sweep passes a frequency. */
export const secondsAt = (hz: number): number => secondsToRise(hz / START_HZ);
/** The level of the full-scale sweep's spectrum, as the energy in one hertz, by stationary phase. */
export const energyPerHz = (hz: number): number => secondsToRise(Math.E) / (4 * hz);

export const secondsOf = (plan: Plan): number => plan[plan.length - 1].startSeconds + SWEEP_SECONDS + TAIL_SECONDS;

/** One sweep at full scale: up to 21.6 kHz, or to just under the Nyquist frequency. */
export function sweep(rateHz: number): Float32Array {
  const seconds = Math.min(SWEEP_SECONDS, secondsAt(0.49 * rateHz));
  const timeConstant = secondsToRise(Math.E);
  const fade = (share: number): number => (share < 1 ? Math.sin((Math.PI / 2) * share) ** 2 : 1);
  return new Float32Array(Math.floor(seconds * rateHz)).map((_, n) => {
    const time = n / rateHz;
    const phase = 2 * Math.PI * START_HZ * timeConstant * Math.expm1(time / timeConstant);
    return fade(time / FADE_IN_SECONDS) * fade((seconds - time) / FADE_OUT_SECONDS) * Math.sin(phase);
  });
}

export const SIDES = ['left', 'right'] as const;
export type Side = (typeof SIDES)[number];

/** A plan's signal in stereo, on one side or on both. */
export function testSignal(plan: Plan, side: Side | 'both', rateHz: number = SWEEP_FORMAT.rateHz): Float64Array[] {
  const one = sweep(rateHz);
  return SIDES.map((own) => {
    const samples = new Float64Array(Math.round(secondsOf(plan) * rateHz));
    for (const { startSeconds, levelDb } of side === own || side === 'both' ? plan : []) {
      const [start, gain] = [Math.round(startSeconds * rateHz), dbToGain(levelDb)];
      for (let n = 0; n < one.length; n++) samples[start + n] = gain * one[n];
    }
    return samples;
  });
}
