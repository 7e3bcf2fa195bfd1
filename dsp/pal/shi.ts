// Shi, Mu and Gan 2013, figure 2: the band under the cutoff goes through a polynomial and rejoins the rest.
import type { Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { slotOf } from '../parameters/table.ts';
import { LookaheadGain, PeakWindow, quantaIn } from './level.ts';

const CUTOFF = slotOf('speaker.cutoff');

/** Equations 11 and 12 from x^6 down to x. Their constants are left out, so that silence stays silent. */
export const ATSR = [-0.9679, 0.6669, 0.7828, -0.1838, -0.0859, 0.3826];
export const EXP2 = [-0.8632, 0.6476, 0.6871, -0.2309, -0.047, 0.4596];

const AHEAD_MS = 20;
/** Longer than the period of any bass note. */
const HOLD_MS = 55;
const RISE_MS = 60;
/** Bass under this (-80 dBFS) is not brought up to the polynomial's full range. */
const QUIETEST = 1e-4;
const DC_HZ = 20;

export class ShiBass implements Processor {
  readonly latencyFrames: number;
  private readonly polynomial: Float64Array;
  private readonly lowpass: Equaliser;
  private readonly highpass: Equaliser;
  /** Takes out the mean of the even powers, and whatever lies above the highest harmonic. */
  private readonly cleanUp: Equaliser;
  private readonly window: PeakWindow;
  private readonly toFullRange: LookaheadGain;
  private readonly low: Block;
  private readonly lowDelay: DelayLine;
  private readonly highDelay: DelayLine;

  constructor(setup: Setup, polynomial: readonly number[]) {
    const { rateHz, channels, quantumFrames } = setup;
    const aheadQuanta = setup.lowLatency ? 0 : quantaIn(AHEAD_MS, setup);
    this.latencyFrames = aheadQuanta * quantumFrames;
    this.polynomial = Float64Array.from(polynomial);
    this.lowpass = new Equaliser(setup.arena, ['lowpass', 'lowpass'], rateHz, channels);
    this.highpass = new Equaliser(setup.arena, ['highpass', 'highpass'], rateHz, channels);
    this.cleanUp = new Equaliser(setup.arena, ['highpass', 'lowpass'], rateHz, channels);
    this.cleanUp.frequencyHz[0] = DC_HZ;
    this.window = new PeakWindow(quantaIn(HOLD_MS, setup));
    this.toFullRange = new LookaheadGain(setup, aheadQuanta, RISE_MS);
    this.low = setup.arena.block(channels, quantumFrames);
    this.lowDelay = new DelayLine(setup.arena, channels, this.latencyFrames);
    this.highDelay = new DelayLine(setup.arena, channels, this.latencyFrames);
  }

  configure(values: Float64Array): void {
    const { lowpass, highpass, cleanUp } = this;
    if (cleanUp.frequencyHz[1] === this.polynomial.length * values[CUTOFF]) return;
    for (let band = 0; band < 2; band++) lowpass.frequencyHz[band] = highpass.frequencyHz[band] = values[CUTOFF];
    cleanUp.frequencyHz[1] = this.polynomial.length * values[CUTOFF];
    lowpass.design();
    highpass.design();
    cleanUp.design();
  }

  reset(): void {
    this.lowpass.reset();
    this.highpass.reset();
    this.cleanUp.reset();
    this.window.reset();
    this.toFullRange.reset();
    this.lowDelay.reset();
    this.highDelay.reset();
  }

  process(block: Block): void {
    const { low } = this;
    this.lowpass.processBlock(block, low);
    this.highpass.processBlock(block, block);
    this.window.push(low);
    this.toFullRange.limit = 1 / Math.max(this.window.peak, QUIETEST);
    this.toFullRange.advance();
    this.lowDelay.process(low);
    this.highDelay.process(block);
    for (let channel = 0; channel < block.length; channel++) {
      const bass = low[channel];
      const samples = block[channel];
      this.shape(bass);
      this.cleanUp.process(bass, bass, channel);
      for (let n = 0; n < samples.length; n++) samples[n] += bass[n];
    }
  }

  /** F(gain x) / gain. The polynomial holds from -1 to 1, which only an onset at low latency can leave. */
  private shape(bass: Float64Array): void {
    const { polynomial: c } = this;
    const { gains } = this.toFullRange;
    for (let n = 0; n < bass.length; n++) {
      const x = Math.max(-1, Math.min(1, bass[n] * gains[n]));
      bass[n] *= ((((c[0] * x + c[1]) * x + c[2]) * x + c[3]) * x + c[4]) * x + c[5];
    }
  }
}
