// What a render is asked to do for one file, and what came of it. Plain data, so that it can go to and from a worker.
import type { Container } from '../../codecs/containers.ts';
import type { SampleFormat } from '../../codecs/types.ts';
import type { Format } from '../../dsp/chain/module.ts';
import type { Settings } from '../../dsp/parameters/settings.ts';
import type { Findings } from '../analysis/survey.ts';
import type { Ends } from './joins.ts';
import type { PeakReductions } from './loudness/reduction.ts';

export interface Job {
  readonly input: string;
  readonly output: string;
  readonly container: Container;
  readonly settings: Required<Settings>;
  readonly force: boolean;
  readonly makeFolder: boolean;
  readonly rateHz?: number;
  readonly channels?: number;
  readonly sampleFormat?: SampleFormat;
  readonly loudnessLufs?: number;
  /** Whether mono is metered as if it played from two loudspeakers. */
  readonly dualMono?: boolean;
  /** Whether to measure the audio before and after, for a report. */
  readonly survey: boolean;
  /** Why it must not run, if planning found a reason. */
  readonly refusal?: string;
}

/** What --loudness reached for a file or an album, and at what cost. */
export interface Loudness {
  readonly lufs: number;
  /** The value of `output.gain`. */
  readonly gainDb: number;
  /** A gain before the chain, where the range of `output.gain` is too small. */
  readonly inputGainDb: number;
  /** Whether it was too short for the gating of ITU-R BS.1770. */
  readonly ungated: boolean;
  /** The loudness that protection and the limiter took back. */
  readonly reductionDb: number;
  readonly peakReductionsDb: PeakReductions;
}

export interface Result extends Format {
  readonly sampleFormat: SampleFormat;
  readonly dithered: boolean;
  /** The edge that treble.auto found: null if none, and undefined if it was not in use. */
  readonly edgeHz?: number | null;
  readonly loudness?: Loudness;
  readonly findings?: { readonly before: Findings; readonly after: Findings };
  /** The source's, if it was processed in a way that a gapless join would not survive. */
  readonly ends?: Ends;
  readonly warnings: readonly string[];
}

export type Outcome = Result | { readonly error: string };
