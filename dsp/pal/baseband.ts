// What the drive signal and the preview have in common: the band-limited, scaled audio that modulates the carrier.
import type { Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { PassFilter } from '../blocks/iir.ts';
import { elliptic } from '../blocks/prototypes.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import { slotOf } from '../parameters/table.ts';
import { bandwidthHz, type Scheme } from './carrier.ts';
import { LookaheadGain, PeakWindow, quantaIn } from './level.ts';

const DEPTH = slotOf('pal.depth');
const BAND_LIMIT = elliptic(5, 0.1, 60);
const HOLD_MS = 60;
const RISE_MS = 60;
/** A single sideband takes the envelope's logarithm, so the envelope must stay clear of zero. */
const DEEPEST_SSB = 0.99;

/**
 * Turns audio s into m s, within the bandwidth and never beyond +-m, so that 1 + m s cannot go negative. What is too
 * loud is turned down; only an onset at low latency is clipped, for less than a quantum.
 */
export class Baseband implements Processor {
  readonly latencyFrames: number;
  /** 1 / (1 + m) for each frame of the quantum: what brings the peak of 1 + m s to 1. */
  readonly scales: Float64Array;
  readonly bandLimit: PassFilter;
  private readonly scheme: Scheme;
  private readonly widestHz: number;
  private readonly deepest: number;
  private readonly readouts: Float64Array;
  private readonly window: PeakWindow;
  private readonly ceiling: LookaheadGain;
  private readonly delay: DelayLine;
  private depth = 0;
  private lastDepth = 0;

  constructor(setup: Setup, scheme: Scheme) {
    const aheadQuanta = setup.lowLatency ? 0 : 1;
    this.latencyFrames = aheadQuanta * setup.quantumFrames;
    this.scales = new Float64Array(setup.quantumFrames);
    this.bandLimit = new PassFilter(setup.arena, 'lowpass', BAND_LIMIT, setup.rateHz, setup.channels);
    this.scheme = scheme;
    // The preview squares the signal at the host's rate, which must hold twice the bandwidth.
    this.widestHz = setup.rateHz / 4;
    this.deepest = scheme === 'upper' || scheme === 'lower' ? DEEPEST_SSB : 1;
    this.readouts = setup.readouts;
    this.window = new PeakWindow(quantaIn(HOLD_MS, setup));
    this.ceiling = new LookaheadGain(setup, aheadQuanta, RISE_MS);
    this.delay = new DelayLine(setup.arena, setup.channels, this.latencyFrames);
  }

  configure(values: Float64Array): void {
    this.depth = Math.min(values[DEPTH], this.deepest);
    this.bandLimit.cutoffHz = Math.min(bandwidthHz(values, this.scheme), this.widestHz);
    this.bandLimit.design();
  }

  reset(): void {
    this.bandLimit.reset();
    this.window.reset();
    this.ceiling.reset();
    this.delay.reset();
    this.lastDepth = this.depth;
  }

  process(block: Block): void {
    const { scales, lastDepth, window } = this;
    this.bandLimit.processBlock(block, block);
    window.push(block);
    this.ceiling.limit = 1 / Math.max(1, window.peak);
    this.ceiling.advance();
    this.delay.process(block);

    const { gains } = this.ceiling;
    const step = (this.depth - lastDepth) / scales.length;
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      for (let n = 0; n < samples.length; n++) {
        const sample = samples[n] * gains[n];
        samples[n] = (lastDepth + step * (n + 1)) * (sample > 1 ? 1 : sample < -1 ? -1 : sample);
      }
    }
    for (let n = 0; n < scales.length; n++) scales[n] = 1 / (1 + lastDepth + step * (n + 1));
    this.lastDepth = this.depth;
    this.readouts[READOUT.palDepth] = this.depth * Math.min(1, window.peak);
  }
}
