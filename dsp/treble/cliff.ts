export const LOWEST_EDGE_HZ = 2800;
/** Sound that reaches past this is full-band: converters and the better codecs end at 20 kHz. */
export const HIGHEST_EDGE_HZ = 19400;

const FIRST_HZ = 2000;
const LAST_HZ = 22000;
const BANDS_PER_OCTAVE = 24;
/** A cliff falls from the median of a plateau, within its face, to the highest band of its foot. */
const PLATEAU_BANDS = 7;
const FACE_BANDS = 3;
const FOOT_BANDS = 12;
const LEAST_FALL_DB = 22;
/** Past the foot the floor may rise again, as shaped dither does, to this far under the plateau. */
const LEAST_FAR_FALL_DB = 10;
/** The edge is where the face has fallen this far. */
const EDGE_FALL_DB = 9;
/** Levels further than this under the strongest bin are the window's leakage and rounding. */
const RANGE = 1e-12;

/** Looks in one power spectrum for the cliff that a codec or a resampler leaves, steeper than an instrument's own fall. */
export class Cliff {
  /** 0 if there is none. */
  edgeHz = 0;
  fallDb = 0;
  /** The frequency that `measureAround` looks at, and the mean levels that it finds on either side. */
  probeHz = 0;
  belowDb = 0;
  aboveDb = 0;
  private readonly power: Float32Array;
  /** The first bin of each band, and the bin after the last. */
  private readonly bounds: Int32Array;
  private readonly levelsDb: Float64Array;
  /** The highest level from each band up. */
  private readonly highestDb: Float64Array;
  private readonly plateau = new Float64Array(PLATEAU_BANDS);
  private readonly binHz: number;

  constructor(power: Float32Array, rateHz: number) {
    this.power = power;
    this.binHz = rateHz / (2 * power.length);
    const bands = Math.floor(BANDS_PER_OCTAVE * Math.log2(Math.min(LAST_HZ, rateHz / 2) / FIRST_HZ));
    this.bounds = Int32Array.from({ length: bands + 1 }, (_, band) =>
      Math.round((FIRST_HZ * 2 ** (band / BANDS_PER_OCTAVE)) / this.binHz),
    );
    this.levelsDb = new Float64Array(bands);
    this.highestDb = new Float64Array(bands);
  }

  measureBands(): void {
    const { power, bounds, levelsDb, highestDb } = this;
    let strongest = 1e-12;
    for (let bin = 0; bin < power.length; bin++) if (power[bin] > strongest) strongest = power[bin];
    for (let band = levelsDb.length - 1, highest = -Infinity; band >= 0; band--) {
      let sum = 0;
      for (let bin = bounds[band]; bin < bounds[band + 1]; bin++) sum += power[bin];
      levelsDb[band] = 10 * Math.log10(sum / (bounds[band + 1] - bounds[band]) + RANGE * strongest);
      highestDb[band] = highest = Math.max(highest, levelsDb[band]);
    }
  }

  /** Finds the lowest cliff, since above it there may be another where a codec's own noise ends. */
  find(): void {
    const { levelsDb, highestDb, bounds, plateau } = this;
    this.edgeHz = this.fallDb = 0;
    for (let face = PLATEAU_BANDS; face + FACE_BANDS < levelsDb.length; face++) {
      const foot = face + FACE_BANDS;
      // Most bands are no cliff's, and this shows it cheaply.
      if (this.edgeHz === 0 && highestDb[face - PLATEAU_BANDS] - levelsDb[foot] < LEAST_FALL_DB) continue;
      this.sortPlateau(face - PLATEAU_BANDS);
      const plateauDb = plateau[PLATEAU_BANDS >> 1];
      let footDb = -Infinity;
      for (let band = foot; band < Math.min(levelsDb.length, foot + FOOT_BANDS); band++)
        footDb = Math.max(footDb, levelsDb[band]);
      const fallDb = plateauDb - footDb;
      if (fallDb < LEAST_FALL_DB || plateauDb - highestDb[foot] < LEAST_FAR_FALL_DB) {
        if (this.edgeHz > 0) break;
        continue;
      }
      this.fallDb = Math.max(this.fallDb, fallDb);
      if (this.edgeHz > 0) continue;
      let last = foot - 1;
      while (levelsDb[last] < plateauDb - EDGE_FALL_DB) last--;
      const beyond = (levelsDb[last] - plateauDb + EDGE_FALL_DB) / (levelsDb[last] - levelsDb[last + 1]);
      this.edgeHz =
        this.binHz * ((bounds[last] + bounds[last + 1] - 1) / 2) * Math.exp((Math.LN2 * beyond) / BANDS_PER_OCTAVE);
    }
    if (this.edgeHz < LOWEST_EDGE_HZ || this.edgeHz > HIGHEST_EDGE_HZ) this.edgeHz = 0;
  }

  measureAround(): void {
    const { levelsDb } = this;
    const at = Math.round(BANDS_PER_OCTAVE * Math.log2(this.probeHz / FIRST_HZ)) | 0;
    const foot = Math.min(levelsDb.length - 1, at + FACE_BANDS);
    const end = Math.min(levelsDb.length, foot + PLATEAU_BANDS);
    this.sortPlateau(at - PLATEAU_BANDS);
    this.belowDb = this.plateau[PLATEAU_BANDS >> 1];
    this.aboveDb = 0;
    for (let band = foot; band < end; band++) this.aboveDb += levelsDb[band] / (end - foot);
  }

  private sortPlateau(first: number): void {
    const { plateau, levelsDb } = this;
    for (let count = 0; count < PLATEAU_BANDS; count++) {
      const level = levelsDb[first + count];
      let at = count;
      for (; at > 0 && plateau[at - 1] > level; at--) plateau[at] = plateau[at - 1];
      plateau[at] = level;
    }
  }
}
