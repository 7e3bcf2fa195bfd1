// What the air gives: Berktay's far-field solution (Shi's equation 1), the second derivative of the squared envelope.
// The derivative and the emitter's own fall together make the emitter's response in air.
import type { Block } from '../blocks/block.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import { PassFilter } from '../blocks/iir.ts';
import { butterworth } from '../blocks/prototypes.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Processor, Setup } from '../chain/module.ts';
import type { Doubles } from '../kernels/arena.ts';
import { LoudspeakerFilter } from '../loudspeaker/filter.ts';
import { Baseband } from './baseband.ts';
import type { Scheme } from './carrier.ts';
import { CORNER, HAS_RESPONSE } from './emitter.ts';

export class Preview implements Processor {
  readonly latencyFrames: number;
  private readonly scheme: Scheme;
  private readonly baseband: Baseband;
  /** The emitter passes only the bandwidth either side of the carrier, which only a square root goes beyond. */
  private readonly emitterBand: PassFilter;
  private readonly model: Equaliser;
  private readonly curve: LoudspeakerFilter;
  /** The measured curve's share against the model's: 0 or 1, except while a preset changes. */
  private readonly measured: Ramp;
  private readonly spare: Block;
  private curveRuns = false;

  constructor(setup: Setup, scheme: Scheme) {
    this.scheme = scheme;
    this.baseband = new Baseband(setup, scheme);
    this.latencyFrames = this.baseband.latencyFrames;
    this.emitterBand = new PassFilter(setup.arena, 'lowpass', butterworth(4), setup.rateHz, setup.channels);
    this.model = new Equaliser(setup.arena, ['highpass'], setup.rateHz, setup.channels);
    this.curve = new LoudspeakerFilter(setup);
    this.spare = setup.arena.block(setup.channels, setup.quantumFrames);
    this.measured = new Ramp(setup.arena);
  }

  configure(values: Float64Array): void {
    this.baseband.configure(values);
    this.emitterBand.cutoffHz = this.baseband.bandLimit.cutoffHz;
    this.emitterBand.design();
    this.model.frequencyHz[0] = values[CORNER];
    this.model.design();
    this.curve.configure(values);
    this.measured.target = values[HAS_RESPONSE];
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
    for (let channel = 0; channel < block.length; channel++) {
      this.squareEnvelope(block[channel], channel);
      this.spare[channel].set(block[channel]);
      this.model.process(block[channel], block[channel], channel);
    }
    const wanted = this.measured.target > 0;
    if (wanted && !this.curveRuns) this.curve.reset();
    if (wanted || this.curveRuns) this.mixInCurve(block);
    this.curveRuns = wanted;
  }

  private mixInCurve(block: Block): void {
    this.curve.process(this.spare);
    this.measured.advance();
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      const difference = this.spare[channel];
      for (let n = 0; n < samples.length; n++) difference[n] -= samples[n];
      this.measured.add(difference, samples);
    }
  }

  /** From m s to the squared envelope, whose peak is 1, less that of the bare carrier, which makes no sound. */
  private squareEnvelope(samples: Doubles, channel: number): void {
    const { scales } = this.baseband;
    if (this.scheme === 'dsb') {
      for (let n = 0; n < samples.length; n++) samples[n] *= (2 + samples[n]) * scales[n] * scales[n];
    } else if (this.scheme === 'sqrt') {
      for (let n = 0; n < samples.length; n++) samples[n] = Math.sqrt(Math.abs(1 + samples[n])) - 1;
      this.emitterBand.process(samples, samples, channel);
      for (let n = 0; n < samples.length; n++) samples[n] *= (2 + samples[n]) * scales[n];
    } else {
      for (let n = 0; n < samples.length; n++) samples[n] *= scales[n];
    }
  }
}
