// From a tuning to a preset's correction.
import { RESPONSE_HZ } from '../../dsp/loudspeaker/points.ts';
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import { bassFor, checkCutoff, formatHz, type Derived } from '../derive.ts';
import { PresetError } from '../error.ts';
import { findFactoryPreset } from '../factory.ts';
import { LIMITER_ALONE } from '../factory/entry.ts';
import { nameFromFile, soundParameters, toPreset, withParameters } from '../format.ts';
import { chooseChannels } from '../measurement/channels.ts';
import type { Point } from '../measurement/curve.ts';
import { levelsBetween, mean, median, roundPoint, smooth, STEPS_PER_OCTAVE } from '../measurement/grid.ts';
import type { CurveOptions } from '../measurement/import.ts';
import { FORMAT_VERSION, type Preset } from '../schema.ts';
import { describeDifferences, signedDb } from './differences.ts';
import type { Gain, Tuning } from './tuning.ts';

export interface TuningOptions extends CurveOptions {
  /** `left` or `right`, in place of their mean. */
  readonly column?: string;
  /** The preset that takes the tuning, and keeps its loudspeaker and its other modules. */
  readonly onto?: Preset;
}

const GRID_HZ = Array.from(
  { length: 10 * STEPS_PER_OCTAVE + 1 },
  (_, step) => RESPONSE_HZ[0] * 2 ** (step / STEPS_PER_OCTAVE),
);
const MIDRANGE_HZ = [250, 4000] as const;
/** A midrange that is further than this from 0 dB shows a preamp within the curve, or a file's arbitrary scale. */
const MAX_OFFSET_DB = 3;
/** Setting the midrange to 0 dB lifts no other band further than this. */
const MAX_LIFT_DB = 24;
const [MIN_DB, MAX_DB] = [-60, 40];
const LISTED = 8;
/** A tuning sets its own bass. */
const AS_IT_STANDS = { 'correction.on': true, 'correction.amount': 100, 'correction.extension': 0 };

const curveOf = (filters: readonly Gain[]): Point[] =>
  GRID_HZ.map((hz) => [hz, filters.reduce((sum, gain) => sum + gain(hz), 0)]);

const listed = (items: readonly string[]): readonly string[] =>
  items.length > LISTED + 1 ? [...items.slice(0, LISTED), `${items.length - LISTED} more such things`] : items;

/** With no loudspeaker known, nothing but the tuning and the limiter is on. */
function startingPreset({ fileName, name, cutoffHz, onto }: TuningOptions): Preset {
  const named = { name: name ?? nameFromFile(fileName) };
  if (onto) {
    // A factory preset's name, author and notes are not true of what is made from it.
    const own = findFactoryPreset(onto.name) ? { ...onto, ...named, author: undefined, notes: undefined } : onto;
    return withParameters(
      { ...own, name: name ?? own.name },
      cutoffHz ? { 'speaker.cutoff': checkCutoff(cutoffHz) } : {},
    );
  }
  const parameters = soundParameters(cutoffHz ? bassFor(checkCutoff(cutoffHz)) : LIMITER_ALONE);
  return {
    version: FORMAT_VERSION,
    ...named,
    parameters,
    loudspeaker: cutoffHz ? { cutoff: { source: 'Set by hand' } } : {},
  };
}

function describeStart({ onto, cutoffHz }: TuningOptions): string {
  if (onto) return `Put onto: ${onto.name}${onto.loudspeaker?.correction ? ', in place of its tuning' : ''}`;
  return cutoffHz
    ? `Cutoff: ${cutoffHz} Hz (set by hand)`
    : 'A tuning gives no cutoff, so the bass module is off. For harmonics, give the cutoff or put it onto a preset';
}

/** Throws a PresetError if the tuning has no filter that can be used. */
export function presetFromTuning(tuning: Tuning, options: TuningOptions): Derived {
  const { description, leftOut, assumed = [], preampDb = 0 } = tuning;
  if (tuning.channels.length === 0)
    throw new PresetError(
      [
        `This tuning has no filter that Bantam can use (${description})`,
        ...listed(leftOut).map((item) => `Not carried over: ${item}`),
      ].join('\n'),
    );
  const curves = chooseChannels(tuning.channels, options.column).map(curveOf);
  const both = GRID_HZ.map((hz, at): Point => [hz, mean(curves.map((curve) => curve[at][1])) - preampDb]);
  const midrangeDb = median(levelsBetween(both, ...MIDRANGE_HZ));
  const peakDb = Math.max(...both.map(([, db]) => db));
  const offsetDb = Math.abs(midrangeDb) > MAX_OFFSET_DB ? Math.max(midrangeDb, peakDb - MAX_LIFT_DB) : 0;
  const aim = offsetDb === midrangeDb ? 'the midrange at 0 dB' : `the highest band at ${signedDb(MAX_LIFT_DB)}`;
  const wanted = both.map(([hz, db]): Point => [hz, db - offsetDb]);
  // The points are further apart than a narrow filter is wide, so each takes the mean of its surroundings.
  const even = smooth(
    wanted.map(([hz, db]) => [hz, Math.min(MAX_DB, Math.max(MIN_DB, db))]),
    1 / 8,
  );
  const points = Array.from(RESPONSE_HZ, (hz) => roundPoint([hz, levelAt(even, hz)]));

  const start = withParameters(startingPreset(options), AS_IT_STANDS);
  const correction = { basis: 'published', source: options.fileName, points };
  const preset = toPreset({ ...start, loudspeaker: { ...start.loudspeaker, correction } });
  const [lowest, highest] = [0, -1].map((at) => points.toSorted((a, b) => a[1] - b[1]).at(at) as Point);
  const lost = [
    ...listed(leftOut),
    ...(preampDb ? [`The preamp of ${signedDb(preampDb)}: Bantam keeps its own headroom`] : []),
    ...describeDifferences(curves, wanted, points),
  ];
  return {
    preset,
    findings: [
      `Read: tuning (${description})`,
      ...listed(assumed).map((assumption) => `Assumed: ${assumption}`),
      ...(offsetDb ? [`Level: moved by ${signedDb(-offsetDb)}, which puts ${aim}`] : []),
      `Correction: from ${signedDb(lowest[1])} at ${formatHz(lowest[0])} to ${signedDb(highest[1])} at ${formatHz(highest[0])}`,
      describeStart(options),
    ],
    warnings: lost.map((item) => `Not carried over: ${item}`),
  };
}
