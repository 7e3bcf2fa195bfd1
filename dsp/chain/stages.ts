// The chain's block diagram. Processing order, latency budgets and notices all derive from this table.
import { audition } from '../audition/audition.ts';
import { bass } from '../bass/bass.ts';
import { correction } from '../correction/correction.ts';
import { limiter, protection } from '../dynamics/dynamics.ts';
import { leveller } from '../leveller/leveller.ts';
import { palModulator, palPreprocessing } from '../pal/pal.ts';
import { treble } from '../treble/treble.ts';
import { widen } from '../widen/widen.ts';
import { REMAINDER, type LatencyShare } from './latency.ts';
import type { Module } from './module.ts';

/** A stage delays by its share of the latency, whatever its method and also while it is off. */
export interface StageEntry extends LatencyShare {
  /** The first of these that is on runs, in place of the others. `outputGain` is built into the pipeline. */
  readonly modules: readonly Module[] | 'outputGain';
}

export const STAGES: readonly StageEntry[] = [
  { modules: [leveller], fullMs: 0, lowMs: 0 },
  { modules: [treble], fullMs: 13.5, lowMs: 1.25 },
  { modules: [widen], fullMs: 2.5, lowMs: 0.6 },
  { modules: [palPreprocessing, bass], fullMs: REMAINDER, lowMs: 0 },
  { modules: [correction], fullMs: 0, lowMs: 0 },
  { modules: [protection], fullMs: 3, lowMs: 0.9 },
  { modules: 'outputGain', fullMs: 0, lowMs: 0 },
  { modules: [limiter], fullMs: 4, lowMs: REMAINDER },
  { modules: [palModulator], fullMs: 7.5, lowMs: 0 },
  { modules: [audition], fullMs: 0, lowMs: 0 },
];

/** A search for a loudness runs the stages before this place once, and the rest again for each gain that it tries. */
export const PROTECTION_STAGE = STAGES.findIndex(({ modules }) => modules[0] === protection);
