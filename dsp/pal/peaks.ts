// Step 2 of Geng, Nakayama and Nishiura 2019: a peaking filter on each harmonic (equations 18 to 21, 23 and 26).
import type { Block } from '../blocks/block.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import type { Setup } from '../chain/module.ts';
import { RESPONSE_HZ, RESPONSE_POINTS } from '../loudspeaker/profile.ts';
import { rangeOf } from '../parameters/values.ts';
import { choiceOf, PARAMETERS, slotOf } from '../parameters/table.ts';
import { InverseResponse } from './emitter.ts';
import { quantaIn } from './level.ts';

const CUTOFF = slotOf('speaker.cutoff');
const BOOST = slotOf('pal.boost');
const HARMONICS = slotOf('pal.harmonics');
const GAINS = slotOf('pal.gains');
const EVEN = choiceOf('pal.gains', 'even');

const [FIRST, LAST] = rangeOf(PARAMETERS[HARMONICS]);
/** Each peak is a third of the fundamental wide, so that it adds little to its neighbours. */
const Q_PER_HARMONIC = 3;
const PITCH_SMOOTHING_MS = 12;
const GAIN_SMOOTHING_MS = 25;
/** A filter with less gain than this is left out. */
const IDLE_DB = 1e-3;
/** No harmonic above this fraction of the sample rate is raised. */
const HIGHEST = 0.45;

export class HarmonicPeaks {
  /** The fundamental to tune to. At 0 the filters fade out. */
  pitchHz = 0;
  /** The filter of harmonic n is at n - FIRST, as are its gain's target and its membership of nL < n <= nU. */
  private readonly filters: readonly Equaliser[];
  private readonly targetsDb = new Float64Array(LAST - FIRST + 1);
  private readonly shares = new Float64Array(LAST - FIRST + 1);
  private readonly inverse = new InverseResponse();
  private readonly highestHz: number;
  private readonly pitchSmoothing: number;
  private readonly gainSmoothing: number;
  private cutoffHz = 0;
  private boostDb = 0;
  private highestHarmonic = 0;
  private even = false;
  private tunedHz = 0;
  private idle = true;

  constructor(setup: Setup) {
    this.filters = Array.from(this.targetsDb, (_, index) => {
      const filter = new Equaliser(setup.arena, ['peak'], setup.rateHz, setup.channels);
      filter.q[0] = Q_PER_HARMONIC * (FIRST + index);
      return filter;
    });
    this.highestHz = Math.min(HIGHEST * setup.rateHz, RESPONSE_HZ[RESPONSE_POINTS - 2]);
    this.pitchSmoothing = 1 / quantaIn(PITCH_SMOOTHING_MS, setup);
    this.gainSmoothing = 1 / quantaIn(GAIN_SMOOTHING_MS, setup);
  }

  configure(values: Float64Array): void {
    this.cutoffHz = values[CUTOFF];
    this.boostDb = values[BOOST];
    this.highestHarmonic = values[HARMONICS];
    this.even = values[GAINS] === EVEN;
    this.inverse.read(values);
  }

  reset(): void {
    for (let index = 0; index < this.filters.length; index++) {
      this.filters[index].gainDb[0] = 0;
      this.filters[index].reset();
    }
    this.idle = true;
  }

  process(block: Block): void {
    if (this.idle && this.pitchHz === 0) return;
    if (this.idle) this.tunedHz = this.pitchHz;
    else if (this.pitchHz > 0) this.tunedHz += this.pitchSmoothing * (this.pitchHz - this.tunedHz);
    this.chooseGains();
    this.idle = true;
    for (let index = 0; index < this.filters.length; index++) {
      const filter = this.filters[index];
      const { gainDb } = filter;
      if (gainDb[0] === 0 && this.targetsDb[index] < IDLE_DB) continue;
      this.idle = false;
      gainDb[0] += this.gainSmoothing * (this.targetsDb[index] - gainDb[0]);
      filter.frequencyHz[0] = (FIRST + index) * this.tunedHz;
      filter.design();
      filter.processBlock(block, block);
      if (Math.max(gainDb[0], this.targetsDb[index]) >= IDLE_DB) continue;
      gainDb[0] = 0;
      filter.reset();
    }
  }

  /** Equation 26, bounded. Its limits are a little soft, so that a wavering note does not switch a filter on and off. */
  private chooseGains(): void {
    const { targetsDb, shares, pitchHz } = this;
    const inverseDb = this.inverse.db;
    let sumDb = 0;
    let count = 0;
    for (let index = 0; index < targetsDb.length; index++) {
      const hz = (FIRST + index) * pitchHz;
      const within = Math.min(1, (20 * (hz - this.cutoffHz)) / this.cutoffHz, this.highestHarmonic + 1 - FIRST - index);
      shares[index] = targetsDb[index] = 0;
      if (within <= 0 || hz > this.highestHz) continue;
      const place = 6 * Math.log2(hz / RESPONSE_HZ[0]);
      const point = place | 0;
      const lossDb = inverseDb[point] + (place - point) * (inverseDb[point + 1] - inverseDb[point]);
      shares[index] = within;
      targetsDb[index] = within * Math.min(lossDb, this.boostDb);
      sumDb += targetsDb[index];
      count += shares[index];
    }
    if (!this.even || count === 0) return;
    for (let index = 0; index < targetsDb.length; index++) targetsDb[index] = (shares[index] * sumDb) / count;
  }
}
