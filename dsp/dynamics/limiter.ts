import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import type { Module, Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import type { Handle } from '../kernels/address.ts';
import type { Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { PEAK_REACH_FRAMES, PeakDetector } from '../meters/peak-detector.ts';
import { slotOf } from '../parameters/table.ts';
import { StartPeaks } from './start-peaks.ts';

const ON = slotOf('limiter.on');
const CEILING = slotOf('limiter.ceiling');
const RELEASE = slotOf('limiter.release');
const CUTOFF = slotOf('speaker.cutoff');
/**
 * With a look-ahead of fewer frames than this, the attack is so steep that it adds peaks of its own. The limiter then also
 * acts on the samples, which it sees before their true peaks, and goes a little deeper.
 */
const SHORT_ATTACK_FRAMES = 64;
/** The two-band limiter's times, as shares of `limiter.release`: after a lone peak, after sustained limiting, and in the bass. */
const PEAK_RELEASE = 1 / 20;
const SUSTAIN = 1 / 2;
const BASS_RELEASE = 1 / 8;
/** A faster release adds peaks between the samples. */
const MIN_RELEASE_MS = 3;

/** Holds the true peak under the ceiling, with one gain for the whole band. See limiter.as.ts. */
class PeakLimiter implements Processor {
  readonly latencyFrames: number;
  private readonly kernels: Kernels;
  private readonly core: Handle<'PeakLimiter'>;
  private readonly detector: PeakDetector;
  private readonly startPeaks: StartPeaks;
  private readonly fast: boolean;
  private readonly settings: Doubles;
  private readonly reductionDb: Doubles;
  private readonly readouts: Float64Array;

  constructor(setup: Setup, fast: boolean) {
    const { rateHz, channels, quantumFrames, budgetFrames, arena } = setup;
    const shortAttack = budgetFrames < SHORT_ATTACK_FRAMES;
    this.latencyFrames = budgetFrames;
    this.kernels = arena.kernels;
    this.core = arena.kernels.createPeakLimiter(
      rateHz,
      quantumFrames,
      budgetFrames,
      PEAK_REACH_FRAMES,
      shortAttack,
      fast,
    );
    this.detector = new PeakDetector(arena, channels, quantumFrames);
    this.startPeaks = new StartPeaks(setup);
    this.fast = fast;
    this.settings = arena.doubles(3);
    this.reductionDb = arena.doubles(1);
    this.readouts = setup.readouts;
  }

  configure(values: Float64Array): void {
    const { settings, fast } = this;
    this.detector.floor = settings[0] = Math.exp(values[CEILING] * NEPERS_PER_DB);
    settings[1] = Math.max(MIN_RELEASE_MS, values[RELEASE] * (fast ? PEAK_RELEASE : 1));
    settings[2] = values[RELEASE] * (fast ? SUSTAIN : Infinity);
    this.kernels.configurePeakLimiter(this.core, settings.byteOffset);
  }

  reset(): void {
    this.detector.reset();
    this.startPeaks.reset();
    this.kernels.resetPeakLimiter(this.core);
  }

  process(block: Block): void {
    const { detector, reductionDb } = this;
    const { byteOffset: left, length } = block[0];
    const right = block[block.length - 1].byteOffset;
    detector.process(block, length);
    this.startPeaks.raise(block, detector.peaks);
    this.kernels.runPeakLimiter(this.core, left, right, detector.peaks.byteOffset, reductionDb.byteOffset);
    this.readouts[READOUT.limiterReductionDb] = reductionDb[0];
    this.readouts[READOUT.limiterBassReductionDb] = 0;
  }
}

/** A band for the bass (see bass-band.as.ts), and then a fast final stage. They share the look-ahead. */
class TwoBandLimiter implements Processor {
  readonly latencyFrames: number;
  private readonly kernels: Kernels;
  private readonly bassBand: Handle<'BassBand'>;
  private readonly finalStage: PeakLimiter;
  private readonly settings: Doubles;
  private readonly reductionDb: Doubles;
  private readonly readouts: Float64Array;

  constructor(setup: Setup) {
    const { rateHz, quantumFrames, budgetFrames, upstreamFrames, arena } = setup;
    const bassFrames = Math.max(0, Math.min(budgetFrames >> 1, budgetFrames - SHORT_ATTACK_FRAMES));
    this.latencyFrames = budgetFrames;
    this.kernels = arena.kernels;
    this.bassBand = arena.kernels.createBassBand(rateHz, quantumFrames, bassFrames);
    this.finalStage = new PeakLimiter(
      { ...setup, budgetFrames: budgetFrames - bassFrames, upstreamFrames: upstreamFrames + bassFrames },
      true,
    );
    this.settings = arena.doubles(3);
    this.reductionDb = arena.doubles(1);
    this.readouts = setup.readouts;
  }

  configure(values: Float64Array): void {
    const { settings } = this;
    settings[0] = Math.exp(values[CEILING] * NEPERS_PER_DB);
    settings[1] = Math.max(MIN_RELEASE_MS, values[RELEASE] * BASS_RELEASE);
    settings[2] = values[CUTOFF];
    this.kernels.configureBassBand(this.bassBand, settings.byteOffset);
    this.finalStage.configure(values);
  }

  reset(): void {
    this.kernels.resetBassBand(this.bassBand);
    this.finalStage.reset();
  }

  process(block: Block): void {
    const { reductionDb } = this;
    this.kernels.runBassBand(
      this.bassBand,
      block[0].byteOffset,
      block[block.length - 1].byteOffset,
      reductionDb.byteOffset,
    );
    this.finalStage.process(block);
    this.readouts[READOUT.limiterBassReductionDb] = reductionDb[0];
  }
}

export const limiter: Module = {
  methods: () => [
    { name: 'two-band', when: { 'limiter.method': 'two-band' }, create: (setup) => new TwoBandLimiter(setup) },
    { name: 'wideband', when: { 'limiter.method': 'wideband' }, create: (setup) => new PeakLimiter(setup, false) },
  ],
  isOn: (values) => values[ON] !== 0,
};
