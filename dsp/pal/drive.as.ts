// The emitter's drive signal. With s the audio, m the depth and c the carrier's phase, before scaling to the peak:
//   dsb   (1 + m s) cos c                            Geng's equation 3
//   sqrt  sqrt(1 + m s) cos c
//   ssb   sqrt(1 + m s) cos(c +- H[ln sqrt(1 + m s)])
import { DelayLine } from '../blocks/delay.as.ts';
import { dbToGain, HIGHEST_FREQUENCY } from '../blocks/maths.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { Block, Floats, floats } from '../kernels/arrays.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { Baseband } from './baseband.as.ts';
import { DSB, LOWER, UPPER } from './carrier.ts';
import { CarrierGate } from './gate.as.ts';
import { createGuard, Guard } from './guard.as.ts';
import { MinimumPhase } from './sideband.as.ts';
import { cosineWave } from './vectors.as.ts';

/** The envelope's peak. The rest is room for the guard, of which the causal one needs more. */
const PEAK_DB = -1;
const CAUSAL_PEAK_DB = -2;
/** The signal waits this long while its carrier fades in. A single sideband waits for its phase instead. */
const GATE_AHEAD_MS = 4.5;

class Drive implements Processor {
  readonly latencyFrames: i32;
  private readonly rateHz: f64;
  private readonly peak: f64;
  private readonly rooted: boolean;
  private readonly baseband: Baseband;
  private readonly gates: CarrierGate[] = [];
  /** Empty unless there is a single sideband. */
  private readonly phases: MinimumPhase[] = [];
  private readonly guards: Guard[] = [];
  private readonly turns: Floats[] = [];
  private readonly delay: DelayLine;
  private readonly carrierTurns: Floats;
  private readonly envelope: Floats;
  private turnsPerFrame: f64 = 0;
  private turn: f64 = 0;

  constructor(setup: Setup, scheme: i32) {
    const single = scheme === UPPER || scheme === LOWER;
    for (let channel = 0; channel < setup.channels; channel++) {
      this.gates.push(new CarrierGate(setup));
      if (single) this.phases.push(new MinimumPhase(setup, scheme === UPPER ? 1 : -1));
      this.guards.push(createGuard(setup));
      this.turns.push(floats(setup.quantumFrames));
    }
    const gateFrames = setup.lowLatency ? 0 : i32((GATE_AHEAD_MS * setup.rateHz) / 1000);
    const waitFrames = single ? this.phases[0].latencyFrames : gateFrames;
    this.rateHz = setup.rateHz;
    this.peak = dbToGain(setup.lowLatency ? CAUSAL_PEAK_DB : PEAK_DB);
    this.rooted = scheme !== DSB;
    this.baseband = new Baseband(setup, scheme);
    this.latencyFrames = this.baseband.latencyFrames + waitFrames + this.guards[0].latencyFrames;
    this.delay = new DelayLine(setup.channels, waitFrames);
    this.carrierTurns = floats(setup.quantumFrames);
    this.envelope = floats(setup.quantumFrames);
  }

  configure(values: Float64Array): void {
    this.baseband.configure(values);
    // A carrier that has moved beyond the rate still plays while the stage hands over.
    this.turnsPerFrame = Math.min(values[SLOT.palCarrier] / this.rateHz, HIGHEST_FREQUENCY);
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
    let turn = this.turn;
    for (let n = 0; n < this.carrierTurns.length; n++) {
      this.carrierTurns[n] = turn;
      turn += this.turnsPerFrame;
      if (turn >= 1) turn -= 1;
    }
    this.turn = turn;
  }

  private modulate(samples: Float64Array, channel: i32): void {
    const envelope = this.envelope;
    const scales = this.baseband.scales;
    const gains = this.gates[channel].gains;
    const guard = this.guards[channel];
    for (let n = 0; n < samples.length; n++) {
      const level = abs(1 + samples[n]) * scales[n];
      envelope[n] = this.peak * gains[n] * (this.rooted ? Math.sqrt(level) : level);
    }
    cosineWave(envelope.dataStart, this.turns[channel].dataStart, guard.input.dataStart, samples.length);
    guard.run(samples);
  }
}

/** For a scheme of carrier.ts. */
export function createDrive(setup: Setup, scheme: i32): Processor {
  return new Drive(setup, scheme);
}
