import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import type { Module, Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import type { Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { PEAK_REACH_FRAMES, PeakDetector } from '../meters/peak-detector.ts';
import { slotOf } from '../parameters/table.ts';
import { cellFramesAt, Envelope } from './envelope.ts';
import { StartPeaks } from './start-peaks.ts';

const ON = slotOf('limiter.on');
const CEILING = slotOf('limiter.ceiling');
const RELEASE = slotOf('limiter.release');
/**
 * With a latency of fewer frames than this, the attack is so steep that it adds peaks of its own. The limiter then also
 * acts on the samples, which it sees before their true peaks, and goes a little deeper.
 */
const SHORT_ATTACK_FRAMES = 64;

/**
 * A look-ahead limiter with one gain for all channels. The envelope smooths 1 - gain^(1/4), which is nearly as even as
 * decibels and needs no logarithm.
 */
class Limiter implements Processor {
  readonly latencyFrames: number;
  private readonly cellFrames: number;
  private readonly detector: PeakDetector;
  private readonly startPeaks: StartPeaks;
  private readonly envelope: Envelope;
  private readonly delay: DelayLine;
  private readonly readouts: Float64Array;
  private readonly shortAttack: boolean;
  private readonly kernels: Kernels;
  private readonly ceiling: Doubles;
  /** That of the last frame. */
  private readonly gain: Doubles;

  constructor(setup: Setup) {
    const { rateHz, channels, quantumFrames, budgetFrames, arena, readouts } = setup;
    this.latencyFrames = budgetFrames;
    this.cellFrames = cellFramesAt(rateHz);
    // One cell goes to the straight line between cells, so that the gain is down for the whole of a peak's cell.
    const attackCells = Math.floor((budgetFrames - PEAK_REACH_FRAMES) / this.cellFrames) - 1;
    this.shortAttack = budgetFrames < SHORT_ATTACK_FRAMES;
    this.detector = new PeakDetector(arena, channels, quantumFrames);
    this.startPeaks = new StartPeaks(setup);
    this.envelope = new Envelope(arena, rateHz, quantumFrames, attackCells);
    this.delay = new DelayLine(arena, channels, budgetFrames);
    this.readouts = readouts;
    this.kernels = arena.kernels;
    this.ceiling = arena.doubles(1);
    this.gain = arena.doubles(1);
  }

  configure(values: Float64Array): void {
    this.detector.floor = this.ceiling[0] = Math.exp(values[CEILING] * NEPERS_PER_DB);
    this.envelope.releaseMs = values[RELEASE];
  }

  reset(): void {
    this.detector.reset();
    this.startPeaks.reset();
    this.envelope.reset();
    this.delay.reset();
    this.gain[0] = 1;
  }

  process(block: Block): void {
    const { kernels, detector, envelope, cellFrames, ceiling, gain } = this;
    const { byteOffset: left, length } = block[0];
    const right = block[block.length - 1].byteOffset;
    const depths = envelope.depths.byteOffset;
    detector.process(block, length);
    this.startPeaks.raise(block, detector.peaks);
    const shortAttack = this.shortAttack ? 1 : 0;
    kernels.limiterDepths(
      detector.peaks.byteOffset,
      left,
      right,
      shortAttack,
      ceiling.byteOffset,
      depths,
      cellFrames,
      length,
    );
    this.delay.process(block);
    if (envelope.process()) kernels.limiterGain(left, right, depths, gain.byteOffset, cellFrames, length);
    this.readouts[READOUT.limiterReductionDb] = (4 * Math.log(1 / (1 - this.envelope.deepest))) / NEPERS_PER_DB;
  }
}

export const limiter: Module = {
  methods: () => [{ name: 'limiter', create: (setup) => new Limiter(setup) }],
  isOn: (values) => values[ON] !== 0,
};
