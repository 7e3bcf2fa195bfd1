// The emitter's drive signal. With s the audio, m the depth and c the carrier's phase, before scaling to the peak:
//   dsb   (1 + m s) cos c                            Geng's equation 3
//   sqrt  sqrt(1 + m s) cos c
//   ssb   sqrt(1 + m s) cos(c +- H[ln sqrt(1 + m s)])
import { dbToGain, type Block } from '../blocks/block.ts';
import { HIGHEST_FREQUENCY } from '../blocks/cascade.ts';
import { DelayLine } from '../blocks/delay.ts';
import type { Processor, Setup } from '../chain/module.ts';
import type { Doubles, Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { Baseband } from './baseband.ts';
import { CARRIER, type Scheme } from './carrier.ts';
import { CarrierGate } from './gate.ts';
import { CausalGuard, LinearGuard, type Guard } from './guard.ts';
import { MinimumPhase } from './sideband.ts';

/** The envelope's peak. The rest is room for the guard, of which the causal one needs more. */
export const DRIVE_PEAK = dbToGain(-1);
const CAUSAL_DRIVE_PEAK = dbToGain(-2);
/** The signal waits this long while its carrier fades in. A single sideband waits for its phase instead. */
const GATE_AHEAD_MS = 4.5;

export class Drive implements Processor {
  readonly latencyFrames: number;
  private readonly rateHz: number;
  private readonly kernels: Kernels;
  private readonly peak: number;
  private readonly rooted: boolean;
  private readonly baseband: Baseband;
  private readonly gates: readonly CarrierGate[];
  /** Empty unless there is a single sideband. */
  private readonly phases: readonly MinimumPhase[];
  private readonly guards: readonly Guard[];
  private readonly waitFrames: number;
  private readonly delay: DelayLine;
  private readonly carrierTurns: Floats;
  private readonly turns: readonly Floats[];
  private readonly envelope: Floats;
  private turnsPerFrame = 0;
  private turn = 0;

  constructor(setup: Setup, scheme: Scheme) {
    const { rateHz, channels, quantumFrames, lowLatency, arena } = setup;
    const each = <T>(create: () => T): T[] => Array.from({ length: channels }, create);
    const side = Number(scheme === 'upper') - Number(scheme === 'lower');
    this.rateHz = rateHz;
    this.kernels = arena.kernels;
    this.peak = lowLatency ? CAUSAL_DRIVE_PEAK : DRIVE_PEAK;
    this.rooted = scheme !== 'dsb';
    this.baseband = new Baseband(setup, scheme);
    this.gates = each(() => new CarrierGate(setup));
    this.phases = side === 0 ? [] : each(() => new MinimumPhase(setup, side));
    this.guards = each(() => (lowLatency ? new CausalGuard(setup) : new LinearGuard(setup)));
    this.waitFrames = lowLatency ? 0 : (this.phases[0]?.latencyFrames ?? Math.floor((GATE_AHEAD_MS * rateHz) / 1000));
    this.latencyFrames = this.baseband.latencyFrames + this.waitFrames + this.guards[0].latencyFrames;
    this.delay = new DelayLine(arena, channels, this.waitFrames);
    this.carrierTurns = arena.floats(quantumFrames);
    this.turns = each(() => arena.floats(quantumFrames));
    this.envelope = arena.floats(quantumFrames);
  }

  configure(values: Float64Array): void {
    this.baseband.configure(values);
    // A carrier that has moved beyond the rate still plays while the stage hands over.
    this.turnsPerFrame = Math.min(values[CARRIER] / this.rateHz, HIGHEST_FREQUENCY);
  }

  reset(): void {
    this.baseband.reset();
    this.delay.reset();
    for (let channel = 0; channel < this.phases.length; channel++) this.phases[channel].reset();
    for (let channel = 0; channel < this.gates.length; channel++) {
      this.gates[channel].reset();
      this.guards[channel].reset();
    }
    this.turn = 0;
  }

  process(block: Block): void {
    for (let channel = 0; channel < block.length; channel++) this.gates[channel].follow(block[channel]);
    this.baseband.process(block);
    this.advanceCarrier();
    for (let channel = 0; channel < block.length; channel++) {
      this.turns[channel].set(this.carrierTurns);
      if (this.phases.length > 0) this.phases[channel].add(block[channel], this.turns[channel]);
    }
    this.delay.process(block);
    for (let channel = 0; channel < block.length; channel++) this.modulate(block[channel], channel);
  }

  private advanceCarrier(): void {
    const { carrierTurns, turnsPerFrame } = this;
    let { turn } = this;
    for (let n = 0; n < carrierTurns.length; n++) {
      carrierTurns[n] = turn;
      turn += turnsPerFrame;
      if (turn >= 1) turn -= 1;
    }
    this.turn = turn;
  }

  private modulate(samples: Doubles, channel: number): void {
    const { envelope, peak, rooted } = this;
    const { scales } = this.baseband;
    const { gains } = this.gates[channel];
    const guard = this.guards[channel];
    for (let n = 0; n < samples.length; n++) {
      const level = Math.abs(1 + samples[n]) * scales[n];
      envelope[n] = peak * gains[n] * (rooted ? Math.sqrt(level) : level);
    }
    this.kernels.cosineWave(
      envelope.byteOffset,
      this.turns[channel].byteOffset,
      guard.input.byteOffset,
      samples.length,
    );
    guard.run(samples);
  }
}
