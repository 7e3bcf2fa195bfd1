import type { Arena, Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

const LOWEST_EDGE_HZ = 2800;
/** Audio that reaches past this is full-band: converters and the better codecs end at 20 kHz. */
export const HIGHEST_EDGE_HZ = 19400;

/** A telephone channel ends at 3.4 kHz, but G.711's noise goes on as a shelf, whose own cliff is in this range. */
export const TELEPHONE_EDGE_HZ = 3400;
const SHELF_FROM_HZ = 3570;
const SHELF_TO_HZ = 3980;

const FIRST_HZ = 2000;
const LAST_HZ = 22000;
const BANDS_PER_OCTAVE = 24;

/** Reads one power spectrum, in whole hertz and whole dB: see cliff.as.ts. */
export class Cliff {
  private readonly power: Floats;
  private readonly boundsHz: Int16Array;
  private readonly bounds: Floats;
  private readonly levelsDb: Floats;
  private readonly rateHz: number;
  private readonly kernels: Kernels;

  constructor(arena: Arena, power: Floats, rateHz: number) {
    const bands = Math.floor(BANDS_PER_OCTAVE * Math.log2(Math.min(LAST_HZ, rateHz / 2) / FIRST_HZ));
    this.power = power;
    this.boundsHz = Int16Array.from({ length: bands + 1 }, (_, band) => FIRST_HZ * 2 ** (band / BANDS_PER_OCTAVE));
    this.bounds = arena.floats(bands + 1);
    this.boundsHz.forEach((hz, band) => (this.bounds[band] = Math.round((hz * 2 * power.length) / rateHz)));
    this.levelsDb = arena.floats(bands);
    this.rateHz = rateHz | 0;
    this.kernels = arena.kernels;
  }

  /** Takes in the spectrum, for the other methods. */
  measure(): void {
    const { power, bounds, levelsDb } = this;
    this.kernels.measureBandLevels(power.byteOffset, bounds.byteOffset, levelsDb.byteOffset, levelsDb.length);
  }

  /** The edge, or 0. A shelf that lies `minShelfDb` under the telephone band is taken for noise. */
  findHz(minShelfDb: number): number {
    const { levelsDb, bounds, kernels } = this;
    const levels = levelsDb.byteOffset;
    const edgeHz = kernels.findCliff(levels, bounds.byteOffset, levelsDb.length, this.rateHz, 2 * this.power.length);
    if (edgeHz < LOWEST_EDGE_HZ || edgeHz > HIGHEST_EDGE_HZ) return 0;
    if (edgeHz < SHELF_FROM_HZ || edgeHz > SHELF_TO_HZ) return edgeHz;
    const shelfDb = kernels.stepAtFace(levels, this.bandAt(TELEPHONE_EDGE_HZ), levelsDb.length);
    return shelfDb >= minShelfDb ? TELEPHONE_EDGE_HZ : edgeHz;
  }

  belowDb(edgeHz: number): number {
    return this.kernels.levelUnderFace(this.levelsDb.byteOffset, this.bandAt(edgeHz));
  }

  aboveDb(edgeHz: number): number {
    return this.kernels.levelPastFace(this.levelsDb.byteOffset, this.bandAt(edgeHz), this.levelsDb.length);
  }

  private bandAt(hz: number): number {
    let band = 0;
    while (band + 1 < this.levelsDb.length && this.boundsHz[band + 1] <= hz) band++;
    return band;
  }
}
