// From one recording of the test signal to the device's response and its drive limits, or else to a named fault.
import type { Channels } from '../../dsp/blocks/block.ts';
import { gainToDb } from '../../dsp/blocks/maths.ts';
import type { Point } from '../measurement/curve.ts';
import { mean, median, powerToDb } from '../measurement/grid.ts';
import { BadTake } from './bad-take.ts';
import { clippedSeconds, peakOf } from './clipping.ts';
import { decimate, type Signal } from './deconvolve.ts';
import { checkForGaps } from './gaps.ts';
import { withoutHum } from './hum.ts';
import { driveLimits } from './limits.ts';
import { findClicks, locate, type Click } from './locate.ts';
import { coverage, curveIn, lastRepeatable, midrangeOf, rangeText, smallSignal } from './response.ts';
import { clockPpm, separate, type Separated, type Spectra } from './separate.ts';
import { MEASUREMENT, SWEEP_SECONDS, type Plan } from './signal.ts';
import { checkSteadiness } from './steadiness.ts';

export interface Recording {
  readonly rateHz: number;
  readonly channels: Channels;
}

export const secondsIn = ({ rateHz, channels }: Recording): number => channels[0].length / rateHz;

export interface Take {
  /** Points of [Hz, dB] where the response stands clear of the noise, with the midrange at 0 dB. */
  readonly curve: readonly Point[];
  /** The midrange's gain, from the test signal to the recording. */
  readonly gainDb: number;
  /** Points of [Hz, dBFS]. */
  readonly limits: readonly Point[];
  readonly peakDb: number;
  /** In the midrange, for the loudest sweep. */
  readonly signalToNoiseDb: number;
  readonly clockPpm: number;
  /** Whether the curve ends where the recording's rate or codec does. */
  readonly bandLimited: boolean;
}

/** A recording's best channel, and the sweeps that were found in it. */
export interface Search {
  readonly signal: Signal;
  readonly clicks: readonly Click[];
}

/** A take that is too noisy with its peak under this is called too quiet. */
const QUIET_PEAK_DB = -36;
const ANALYSIS_RATE_HZ = 44100;
const MARGIN_SECONDS = 1;
const AGREEING_DB = 1.5;

/** Two microphones are not mixed, since that would comb-filter the treble: the one that heard best is used. */
export function search({ rateHz, channels }: Recording): Search {
  const found = channels.map((channel) => {
    const signal = { rateHz, samples: new Float32Array(channel).map((sample) => (isFinite(sample) ? sample : 0)) };
    return { signal, clicks: findClicks(signal) };
  });
  const clarity = ({ clicks }: Search): number => clicks.reduce((sum, { prominence }) => sum + prominence, 0);
  return found.reduce((best, other) => (clarity(other) > clarity(best) ? other : best));
}

/**
 * The sweeps of `MEASUREMENT`, with the two quiet ones as one. Where those disagree, one was disturbed: then the middle
 * sweep decides on the response, and the lower harmonics count.
 */
function byLevel([first, middle, loud, last]: readonly Spectra[]): Spectra[] {
  const linear = first.linear.map((_, band) => {
    const pair = [first.linear[band], last.linear[band]];
    return Math.abs(powerToDb(pair[0] / pair[1])) < AGREEING_DB ? mean(pair) : median([...pair, middle.linear[band]]);
  });
  const harmonics = first.harmonics.map((powers, order) =>
    powers.map((power, band) => Math.min(power, last.harmonics[order][band])),
  );
  return [{ ...first, linear, harmonics }, middle, loud];
}

/** Finds the plan's sweeps, and measures them without judging more than that they are there, whole and not clipped. */
export function readSweeps({ signal, clicks }: Search, plan: Plan): Separated & { peakDb: number } {
  const { rateHz, samples } = signal;
  const starts = locate(clicks, plan, samples.length / rateHz);
  const frameAt = (seconds: number): number => Math.max(0, Math.round(seconds * rateHz));
  const end = starts[starts.length - 1] + SWEEP_SECONDS;
  const played = samples.subarray(frameAt(starts[0]), frameAt(end));
  const clipped = clippedSeconds({ rateHz, samples: played });
  if (clipped > 0) {
    throw new BadTake(
      'clipped',
      `its peaks are flat for ${clipped.toFixed(2)} s`,
      "Lower the recorder's gain or move the microphone further away, and record again",
    );
  }
  checkForGaps({ rateHz, samples: played });
  const first = frameAt(starts[0] - MARGIN_SECONDS);
  const part = { rateHz, samples: samples.subarray(first, frameAt(end + MARGIN_SECONDS)) };
  const clean = withoutHum(decimate(part, ANALYSIS_RATE_HZ, 48));
  const within = starts.map((start) => start - first / rateHz);
  return { ...separate(clean, plan, within), peakDb: gainToDb(peakOf(played)) };
}

/** Throws a BadTake. */
export function analyseTake(found: Search): Take {
  const { sweeps, times, peakDb } = readSweeps(found, MEASUREMENT);
  const levels = byLevel(sweeps);
  const { noise } = levels[levels.length - 1];
  const response = smallSignal(levels);
  const { trusted, noisy, bandLimited } = coverage(response, noise, lastRepeatable(sweeps[0], sweeps[3]));
  if (noisy.length > 0) {
    const evidence = `the sweep is lost in the noise ${noisy.map(rangeText).join(' and ')}`;
    if (peakDb > QUIET_PEAK_DB)
      throw new BadTake(
        'too noisy',
        evidence,
        'Silence fans and voices, move the microphone closer, or turn the device up',
      );
    throw new BadTake(
      'too quiet',
      `its peak is ${peakDb.toFixed(0)} dBFS, and ${evidence}`,
      "Turn the device up, move the microphone closer, or raise the recorder's gain",
    );
  }
  const clock = clockPpm(MEASUREMENT, times);
  checkSteadiness(sweeps, trusted);
  const gainDb = powerToDb(midrangeOf(response.slice(0, trusted[1] + 1)));
  return {
    curve: curveIn(response, trusted, gainDb),
    gainDb,
    limits: driveLimits(levels, response, trusted),
    peakDb,
    signalToNoiseDb: gainDb - powerToDb(midrangeOf(noise)),
    clockPpm: clock,
    bandLimited,
  };
}
