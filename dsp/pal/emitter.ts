// The emitter's audible response in air: the preset's measured curve, or else a model that rises by 12 dB an octave, as
// Berktay's solution does, and is level above `pal.corner`.
import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { PROFILE, RESPONSE_HZ, RESPONSE_POINTS } from '../loudspeaker/profile.ts';
import { PROFILE_SLOT } from '../parameters/settings.ts';
import { slotOf } from '../parameters/table.ts';

export const CORNER = slotOf('pal.corner');
const EQUALISE = slotOf('pal.equalise');
export const HAS_RESPONSE = PROFILE_SLOT + PROFILE.hasResponse;
const RESPONSE = PROFILE_SLOT + PROFILE.responseDb;

/** Geng's equation 25 in dB at each of RESPONSE_HZ: how far the equalised response lies under its highest point. */
export class InverseResponse {
  readonly db = new Float64Array(RESPONSE_POINTS);

  read(values: Float64Array): void {
    const inverseDb = this.db;
    const measured = values[HAS_RESPONSE];
    const lowering = Math.exp(2 * values[EQUALISE] * NEPERS_PER_DB);
    let highestDb = -Infinity;
    for (let point = 0; point < RESPONSE_POINTS; point++) {
      const ratio = RESPONSE_HZ[point] / values[CORNER];
      const rise = ratio * ratio * ratio * ratio;
      const modelDb = 10 * Math.log10(rise / (1 + rise));
      const equaliserDb = 10 * Math.log10((1 + rise) / (1 + rise * lowering));
      inverseDb[point] = measured * values[RESPONSE + point] + (1 - measured) * modelDb + equaliserDb;
      highestDb = Math.max(highestDb, inverseDb[point]);
    }
    for (let point = 0; point < RESPONSE_POINTS; point++) inverseDb[point] = highestDb - inverseDb[point];
  }
}

/** A bass method, if any, and then a shelf that undoes the air's slope from the corner down. */
export class Equalised implements Processor {
  readonly latencyFrames: number;
  private readonly method: Processor | undefined;
  private readonly shelf: Equaliser;

  constructor({ arena, rateHz, channels }: Setup, method?: Processor) {
    this.latencyFrames = method?.latencyFrames ?? 0;
    this.method = method;
    this.shelf = new Equaliser(arena, ['highShelf'], rateHz, channels);
  }

  configure(values: Float64Array): void {
    this.method?.configure(values);
    this.shelf.gainDb[0] = -values[EQUALISE];
    this.shelf.frequencyHz[0] = values[CORNER] * Math.exp((-values[EQUALISE] * NEPERS_PER_DB) / 4);
    this.shelf.design();
  }

  reset(): void {
    this.method?.reset();
    this.shelf.reset();
  }

  process(block: Block): void {
    this.method?.process(block);
    this.shelf.processBlock(block, block);
  }
}
