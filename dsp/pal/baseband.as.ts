// What the drive signal and the preview have in common: the band-limited, scaled audio that modulates the carrier.
import { DelayLine } from '../blocks/delay.as.ts';
import { PassFilter } from '../blocks/iir.as.ts';
import { clamp } from '../blocks/maths.ts';
import { elliptic } from '../blocks/prototypes.as.ts';
import { Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block } from '../kernels/arrays.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { bandwidthHz, LOWER, UPPER } from './carrier.ts';
import { LookaheadGain, PeakWindow } from './level.as.ts';

const HOLD_MS = 60;
const RISE_MS = 60;
/** A single sideband takes the envelope's logarithm, so the envelope must stay clear of zero. */
const DEEPEST_SSB = 0.99;

/**
 * Turns audio s into m s, within the bandwidth and never beyond +-m, so that 1 + m s cannot go negative. What is too
 * loud is turned down; only an onset at low latency is clipped, for less than a quantum.
 */
export class Baseband {
  readonly latencyFrames: i32;
  /** 1 / (1 + m) for each frame of the quantum: what brings the peak of 1 + m s to 1. */
  readonly scales: Float64Array;
  bandwidthHz: f64 = 0;
  private readonly bandLimit: PassFilter;
  private readonly scheme: i32;
  private readonly widestHz: f64;
  private readonly deepest: f64;
  private readonly readouts: Float64Array;
  private readonly window: PeakWindow;
  private readonly ceiling: LookaheadGain;
  private readonly delay: DelayLine;
  private depth: f64 = 0;
  private lastDepth: f64 = 0;

  constructor(setup: Setup, scheme: i32) {
    const aheadQuanta = setup.lowLatency ? 0 : 1;
    this.latencyFrames = aheadQuanta * setup.quantumFrames;
    this.scales = new Float64Array(setup.quantumFrames);
    this.bandLimit = new PassFilter(elliptic(5, 0.1, 60), setup.rateHz, setup.channels);
    this.scheme = scheme;
    // The preview squares the signal at the host's rate, which must hold twice the bandwidth.
    this.widestHz = setup.rateHz / 4;
    this.deepest = scheme === UPPER || scheme === LOWER ? DEEPEST_SSB : 1;
    this.readouts = setup.readouts;
    this.window = new PeakWindow(setup.quantaIn(HOLD_MS));
    this.ceiling = new LookaheadGain(setup, aheadQuanta, RISE_MS);
    this.delay = new DelayLine(setup.channels, this.latencyFrames);
  }

  configure(values: Float64Array): void {
    this.depth = Math.min(values[SLOT.palDepth], this.deepest);
    this.bandwidthHz = Math.min(bandwidthHz(values, this.scheme), this.widestHz);
    this.bandLimit.setLowpass(this.bandwidthHz);
  }

  reset(): void {
    this.bandLimit.reset();
    this.window.reset();
    this.ceiling.reset();
    this.delay.reset();
    this.lastDepth = this.depth;
  }

  process(block: Block): void {
    const scales = this.scales;
    const lastDepth = this.lastDepth;
    this.bandLimit.processBlock(block, block);
    const peak = this.window.push(block);
    const gains = this.ceiling.advance(1 / Math.max(1, peak));
    this.delay.process(block);

    const step = (this.depth - lastDepth) / scales.length;
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      for (let n = 0; n < samples.length; n++)
        samples[n] = (lastDepth + step * (n + 1)) * clamp(samples[n] * gains[n], -1, 1);
    }
    for (let n = 0; n < scales.length; n++) scales[n] = 1 / (1 + lastDepth + step * (n + 1));
    this.lastDepth = this.depth;
    this.readouts[READOUT.palDepth] = this.depth * Math.min(1, peak);
  }
}
