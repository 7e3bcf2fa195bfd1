// What the air gives: Berktay's far-field solution (Shi's equation 1), the second derivative of the squared envelope.
// The derivative and the emitter's own fall together make the emitter's response in air.
import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { PassFilter } from '../blocks/iir.as.ts';
import { butterworth } from '../blocks/prototypes.as.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { copyBlock, subtract } from '../kernels/doubles.as.ts';
import { LoudspeakerFilter } from '../loudspeaker/filter.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { Baseband } from './baseband.as.ts';
import { DSB, SQRT } from './carrier.ts';

class Preview implements Processor {
  readonly latencyFrames: i32;
  private readonly scheme: i32;
  private readonly baseband: Baseband;
  /** The emitter passes only the bandwidth either side of the carrier, which only a square root goes beyond. */
  private readonly emitterBand: PassFilter;
  private readonly model: Equaliser;
  private readonly curve: LoudspeakerFilter;
  /** The measured curve's share against the model's: 0 or 1, except while a preset changes. */
  private readonly measured: Ramp = new Ramp();
  private readonly spare: Block;
  private curveRuns: boolean = false;

  constructor(setup: Setup, scheme: i32) {
    this.scheme = scheme;
    this.baseband = new Baseband(setup, scheme);
    this.latencyFrames = this.baseband.latencyFrames;
    this.emitterBand = new PassFilter(butterworth(4), setup.rateHz, setup.channels);
    this.model = new Equaliser(1, setup.rateHz, setup.channels);
    this.curve = new LoudspeakerFilter(setup);
    this.spare = setup.createBlock();
  }

  configure(values: Float64Array): void {
    this.baseband.configure(values);
    this.emitterBand.setLowpass(this.baseband.bandwidthHz);
    this.model.setBand(0, Shape.Highpass, values[SLOT.palCorner]);
    this.curve.configure(values);
    this.measured.target = values[SLOT.hasResponse];
  }

  reset(): void {
    this.baseband.reset();
    this.emitterBand.reset();
    this.model.reset();
    this.measured.reset();
    this.curveRuns = false;
  }

  process(block: Block): void {
    this.baseband.process(block);
    for (let channel = 0; channel < block.length; channel++) this.squareEnvelope(block[channel], channel);
    copyBlock(block, this.spare);
    this.model.processBlock(block, block);
    const wanted = this.measured.target > 0;
    if (wanted && !this.curveRuns) this.curve.reset();
    if (wanted || this.curveRuns) this.mixInCurve(block);
    this.curveRuns = wanted;
  }

  private mixInCurve(block: Block): void {
    this.curve.process(this.spare);
    this.measured.advance();
    for (let channel = 0; channel < block.length; channel++) {
      subtract(block[channel], this.spare[channel]);
      this.measured.add(this.spare[channel], block[channel]);
    }
  }

  /** From m s to the squared envelope, whose peak is 1, less that of the bare carrier, which makes no sound. */
  private squareEnvelope(samples: Float64Array, channel: i32): void {
    const scales = this.baseband.scales;
    if (this.scheme === DSB) {
      for (let n = 0; n < samples.length; n++) samples[n] *= (2 + samples[n]) * scales[n] * scales[n];
    } else if (this.scheme === SQRT) {
      for (let n = 0; n < samples.length; n++) samples[n] = Math.sqrt(abs(1 + samples[n])) - 1;
      this.emitterBand.process(samples, samples, channel);
      for (let n = 0; n < samples.length; n++) samples[n] *= (2 + samples[n]) * scales[n];
    } else {
      for (let n = 0; n < samples.length; n++) samples[n] *= scales[n];
    }
  }
}

/** For a scheme of carrier.ts. */
export function createPreview(setup: Setup, scheme: i32): Processor {
  return new Preview(setup, scheme);
}
