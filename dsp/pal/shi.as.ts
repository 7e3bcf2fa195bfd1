// Shi, Mu and Gan 2013, figure 2: the band under the cutoff goes through a polynomial and rejoins the rest.
import { DelayLine } from '../blocks/delay.as.ts';
import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { clamp } from '../blocks/maths.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { add } from '../kernels/doubles.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { Equalised } from './emitter.as.ts';
import { LookaheadGain, PeakWindow } from './level.as.ts';

/** Equations 11 and 12 from x^6 down to x. Their constants are left out, so that silence stays silent. */
const ATSR = [-0.9679, 0.6669, 0.7828, -0.1838, -0.0859, 0.3826];
const EXP2 = [-0.8632, 0.6476, 0.6871, -0.2309, -0.047, 0.4596];

const AHEAD_MS = 20;
/** Longer than the period of any bass note. */
const HOLD_MS = 55;
const RISE_MS = 60;
/** Bass under this (-80 dBFS) is not brought up to the polynomial's full range. */
const QUIETEST = 1e-4;
const DC_HZ = 20;

class ShiBass implements Processor {
  readonly latencyFrames: i32;
  private readonly polynomial: f64[];
  private readonly lowpass: Equaliser;
  private readonly highpass: Equaliser;
  /** Takes out the mean of the even powers, and whatever lies above the highest harmonic. */
  private readonly cleanUp: Equaliser;
  private readonly window: PeakWindow;
  private readonly toFullRange: LookaheadGain;
  private readonly low: Block;
  private readonly lowDelay: DelayLine;
  private readonly highDelay: DelayLine;
  private cutoffHz: f64 = 0;

  constructor(setup: Setup, polynomial: f64[]) {
    const aheadQuanta = setup.lowLatency ? 0 : setup.quantaIn(AHEAD_MS);
    this.latencyFrames = aheadQuanta * setup.quantumFrames;
    this.polynomial = polynomial;
    this.lowpass = new Equaliser(2, setup.rateHz, setup.channels);
    this.highpass = new Equaliser(2, setup.rateHz, setup.channels);
    this.cleanUp = new Equaliser(2, setup.rateHz, setup.channels);
    this.cleanUp.setBand(0, Shape.Highpass, DC_HZ);
    this.window = new PeakWindow(setup.quantaIn(HOLD_MS));
    this.toFullRange = new LookaheadGain(setup, aheadQuanta, RISE_MS);
    this.low = setup.createBlock();
    this.lowDelay = new DelayLine(setup.channels, this.latencyFrames);
    this.highDelay = new DelayLine(setup.channels, this.latencyFrames);
  }

  configure(values: Float64Array): void {
    if (this.cutoffHz === values[SLOT.speakerCutoff]) return;
    this.cutoffHz = values[SLOT.speakerCutoff];
    for (let band = 0; band < 2; band++) {
      this.lowpass.setBand(band, Shape.Lowpass, this.cutoffHz);
      this.highpass.setBand(band, Shape.Highpass, this.cutoffHz);
    }
    this.cleanUp.setBand(1, Shape.Lowpass, this.polynomial.length * this.cutoffHz);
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
    const low = this.low;
    this.lowpass.processBlock(block, low);
    this.highpass.processBlock(block, block);
    const gains = this.toFullRange.advance(1 / Math.max(this.window.push(low), QUIETEST));
    this.lowDelay.process(low);
    this.highDelay.process(block);
    for (let channel = 0; channel < block.length; channel++) this.shape(low[channel], gains);
    this.cleanUp.processBlock(low, low);
    for (let channel = 0; channel < block.length; channel++) add(low[channel], block[channel]);
  }

  /** F(gain x) / gain. The polynomial holds from -1 to 1, which only an onset at low latency can leave. */
  private shape(bass: Float64Array, gains: Float64Array): void {
    const c = this.polynomial;
    for (let n = 0; n < bass.length; n++) {
      const x = clamp(bass[n] * gains[n], -1, 1);
      bass[n] *= ((((c[0] * x + c[1]) * x + c[2]) * x + c[3]) * x + c[4]) * x + c[5];
    }
  }
}

export function createShiBass(setup: Setup, atsr: boolean): Processor {
  return new Equalised(setup, new ShiBass(setup, atsr ? ATSR : EXP2));
}
