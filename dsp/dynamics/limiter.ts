import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { OFF, type Module, type Processor, type Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import { PEAK_REACH_FRAMES, PeakDetector } from '../meters/peak-detector.ts';
import { slotOf } from '../parameters/table.ts';
import { cellFramesAt, Envelope } from './envelope.ts';
import { Opening } from './opening.ts';

const ON = slotOf('limiter.on');
const CEILING = slotOf('limiter.ceiling');
const RELEASE = slotOf('limiter.release');
/**
 * With a latency of fewer frames than this, the attack is so steep that it adds peaks of its own. The limiter then also
 * acts on the samples, which it sees before their true peaks, and goes deeper by a margin (0.1 dB).
 */
const HURRIED_FRAMES = 64;
const HURRIED_MARGIN = 0.003;

/**
 * A look-ahead limiter with one gain for all channels. The envelope smooths 1 - gain^(1/4), which is nearly as even as
 * decibels and needs no logarithm.
 */
class Limiter implements Processor {
  readonly latencyFrames: number;
  private readonly cellFrames: number;
  private readonly detector: PeakDetector;
  private readonly opening: Opening;
  private readonly envelope: Envelope;
  private readonly delay: DelayLine;
  private readonly readouts: Float64Array;
  private readonly hurried: boolean;
  private ceiling = 0;
  private gain = 0;

  constructor(setup: Setup) {
    const { rateHz, channels, quantumFrames, budgetFrames, arena, readouts } = setup;
    this.latencyFrames = budgetFrames;
    this.cellFrames = cellFramesAt(rateHz);
    // One cell goes to the straight line between cells, so that the gain is down for the whole of a peak's cell.
    const attackCells = Math.floor((budgetFrames - PEAK_REACH_FRAMES) / this.cellFrames) - 1;
    this.hurried = budgetFrames < HURRIED_FRAMES;
    this.detector = new PeakDetector(arena, channels, quantumFrames);
    this.opening = new Opening(setup);
    this.envelope = new Envelope(rateHz, quantumFrames, attackCells);
    this.delay = new DelayLine(channels, quantumFrames, budgetFrames);
    this.readouts = readouts;
  }

  configure(values: Float64Array): void {
    this.detector.floor = this.ceiling = Math.exp(values[CEILING] * NEPERS_PER_DB);
    this.envelope.releaseMs = values[RELEASE];
  }

  reset(): void {
    this.detector.reset();
    this.opening.reset();
    this.envelope.reset();
    this.delay.reset();
    this.gain = 1;
  }

  process(block: Block): void {
    this.detector.process(block, block[0].length, 0);
    this.opening.raise(block, this.detector.peaks);
    this.findDepths(block);
    this.delay.process(block);
    if (this.envelope.process()) this.applyGain(block);
    this.readouts[READOUT.limiterReductionDb] = (4 * Math.log(1 / (1 - this.envelope.deepest))) / NEPERS_PER_DB;
  }

  private findDepths(block: Block): void {
    const { cellFrames, ceiling, hurried } = this;
    const { peaks } = this.detector;
    const { depths } = this.envelope;
    for (let cell = 0, n = 0; cell < depths.length; cell++) {
      let peak = ceiling;
      for (const end = n + cellFrames; n < end; n++) {
        if (peaks[n] > peak) peak = peaks[n];
        if (hurried) peak = Math.max(peak, Math.abs(block[0][n]), Math.abs(block[block.length - 1][n]));
      }
      const depth = peak > ceiling ? 1 - Math.sqrt(Math.sqrt(ceiling / peak)) : 0;
      depths[cell] = hurried ? depth + Math.min(depth, HURRIED_MARGIN * (1 - depth)) : depth;
    }
  }

  private applyGain(block: Block): void {
    const { cellFrames } = this;
    const { depths } = this.envelope;
    const left = block[0];
    const right = block[block.length - 1];
    const share = 1 / cellFrames;
    let { gain } = this;
    for (let cell = 0, n = 0; cell < depths.length; cell++) {
      const root = (1 - depths[cell]) * (1 - depths[cell]);
      const step = (root * root - gain) * share;
      for (const end = n + cellFrames; n < end; n++) {
        gain += step;
        // Read before either is written, since in mono the two are one array.
        const other = right[n];
        left[n] *= gain;
        right[n] = other * gain;
      }
      gain = root * root;
    }
    this.gain = gain;
  }
}

export const limiter: Module = {
  create: (setup) => [new Limiter(setup)],
  select: (values) => (values[ON] === 0 ? OFF : 0),
};
