// From measured drive limits to what holds a signal under them: the limiter's ceiling for the limit that the whole
// midrange shares, and for the rest a model of the cone, which protection and the bass extension read.
import { dbToGain } from '../../dsp/blocks/maths.ts';
import type { LoudspeakerModel } from '../../dsp/loudspeaker/profile.ts';
import { relativeTravel } from '../closed-box.ts';
import type { Point } from '../measurement/curve.ts';
import { median } from '../measurement/grid.ts';

type Box = Required<NonNullable<LoudspeakerModel['box']>>;

/** Above this a limit is no cone's travel, and protection's shelf could not hold it. */
const HIGHEST_CONE_HZ = 1500;
/** A limit that is no further than this under the ceiling is the ceiling's. */
const SLACK_DB = 1;
const RESONANCES_HZ = Array.from({ length: 31 }, (_, step) => Math.round(40 * 2 ** (step / 6)));
const QS = [0.5, 0.6, 0.71, 0.85, 1, 1.2, 1.4, 1.7, 2];
/** Among boxes that fit equally well, the nearest to this is taken. */
const USUAL = { resonanceHz: 300, q: 0.71 };

/** The limit that the midrange and treble share, in dBFS: an amplifier's clipping, or the device's own limiter. */
export const broadbandLimitDb = (limits: readonly Point[]): number =>
  median(limits.filter(([hz]) => hz > HIGHEST_CONE_HZ).map(([, db]) => db)) ?? 0;

/** A cone's limit is broad. One that neither neighbour shares is a rattle, or a noise during the loud sweep. */
const isIsolated = (limits: readonly Point[], at: number): boolean =>
  [at - 1, at + 1].every((next) => limits[next]?.[1] >= broadbandLimitDb(limits) - SLACK_DB);

/** The level in dBFS at which a sine takes a box's cone to its rated travel. */
const allowedDb = (box: Box, hz: number): number => -20 * Math.log10(box.fullScaleExcursion * relativeTravel(box, hz));

/**
 * The box that allows the most level on average and yet, at its rated travel, stays under every limit that the ceiling
 * does not hold. Stored presets sound as this makes them, so its results must not change.
 */
export function boxWithin(limits: readonly Point[]): Box {
  const ceilingDb = broadbandLimitDb(limits);
  const low = limits.filter(([hz]) => hz <= HIGHEST_CONE_HZ);
  const own = low.filter(([, db], at) => db < ceilingDb - SLACK_DB && !isIsolated(limits, at));
  let best = { box: { ...USUAL, fullScaleExcursion: 1 }, score: -Infinity };
  for (const resonanceHz of RESONANCES_HZ) {
    for (const q of QS) {
      const shape = { resonanceHz, q };
      // With no limit of its own, the cone is known to bear the ceiling and no more.
      const excursions = (own.length > 0 ? own : [[0, ceilingDb]]).map(
        ([hz, db]) => 1 / (dbToGain(db) * relativeTravel(shape, hz)),
      );
      const box = { ...shape, fullScaleExcursion: Math.max(...excursions) };
      const strangeness = Math.abs(Math.log(resonanceHz / USUAL.resonanceHz)) + Math.abs(Math.log(q / USUAL.q));
      const score = low.reduce((sum, [hz]) => sum + Math.min(ceilingDb, allowedDb(box, hz)), -0.01 * strangeness);
      if (score > best.score) best = { box, score };
    }
  }
  return best.box;
}

/** The limits that are well under the ceiling, and that nothing holds: the isolated ones, and those in the treble. */
export const unheldLimits = (limits: readonly Point[]): Point[] =>
  limits.filter(
    ([hz, db], at) => (hz > HIGHEST_CONE_HZ || isIsolated(limits, at)) && db < broadbandLimitDb(limits) - 2 * SLACK_DB,
  );
