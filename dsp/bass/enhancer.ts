import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { Decimator, Interpolator } from '../blocks/fir.ts';
import { Ramp } from '../blocks/ramp.ts';
import { lowpassTaps } from '../blocks/window.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import type { Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { BassPan } from './adaptive/pan.ts';
import { Controls } from './controls.ts';
import { SILENCE, type Generator, type GeneratorSetup, type SidechainState } from './generator.ts';
import { Highpass } from './highpass.ts';
import { BassSum } from './sum.ts';

/** Generators run at the chain's rate, halved for as long as it stays above this. */
const MIN_RATE_HZ = 11000;
/** On the way down the filter is flat to 0.3 of the generator's rate, and on the way up to 0.41. Both stop at -70 dB. */
const DOWN_TAPS_PER_PHASE = 10;
const UP_TAPS_PER_PHASE = 24;
const KAISER_BETA = 7;

/** One channel's way from the input to its harmonics. */
interface Path {
  readonly down: Decimator;
  readonly generator: Generator;
  readonly up: Interpolator;
}

export interface GeneratorKind {
  readonly adaptive: boolean;
  create(setup: GeneratorSetup): Generator;
}

/** Larsen and Aarts 2002, Fig. 1: the sum of the channels, a generator and the gain G, beside the direct path's HFIL. */
export class Enhancer implements Processor {
  readonly latencyFrames: number;
  private readonly controls: Controls;
  private readonly readouts: Float64Array;
  private readonly sum: BassSum | null;
  private readonly pan: BassPan | null;
  private readonly paths: readonly Path[];
  private readonly delay: DelayLine;
  private readonly hfil: Highpass;
  private readonly direct: Ramp;
  private readonly gain: Ramp;
  private readonly kernels: Kernels;
  private readonly harmonics: Block;
  private readonly shown: Doubles;

  constructor(setup: Setup, summed: boolean, { adaptive, create }: GeneratorKind) {
    const { arena, channels, quantumFrames } = setup;
    const controls = (this.controls = new Controls(adaptive));
    this.readouts = setup.readouts;
    const factor = 2 ** Math.max(0, Math.floor(Math.log2(setup.rateHz / MIN_RATE_HZ)));
    const [downTaps, upTaps] = [DOWN_TAPS_PER_PHASE, UP_TAPS_PER_PHASE].map((perPhase) =>
      factor > 1 ? lowpassTaps(perPhase * factor, 0.5 / factor, KAISER_BETA) : [1],
    );
    const resamplingFrames = (downTaps.length + upTaps.length) / 2 - 1;
    const frames = quantumFrames / factor;
    const budgetFrames = Math.max(0, Math.floor((setup.budgetFrames - resamplingFrames) / factor));
    const lateFrames = resamplingFrames / factor;
    this.sum = summed && channels > 1 ? new BassSum(setup, controls) : null;
    this.pan = this.sum && adaptive ? new BassPan(setup, this.sum) : null;
    this.paths = Array.from({ length: summed ? 1 : channels }, () => ({
      down: new Decimator(arena, downTaps, factor, quantumFrames),
      generator: create({ rateHz: setup.rateHz / factor, frames, budgetFrames, lateFrames, arena, controls }),
      up: new Interpolator(arena, upTaps, factor, frames),
    }));
    const { latencyFrames } = this.paths[0].generator;
    this.latencyFrames = latencyFrames > 0 ? factor * latencyFrames + resamplingFrames : 0;
    this.delay = new DelayLine(arena, channels, this.latencyFrames);
    this.hfil = new Highpass(setup, controls);
    this.gain = new Ramp(arena);
    this.kernels = arena.kernels;
    this.harmonics = arena.block(this.paths.length, quantumFrames);
    this.shown = setup.harmonics;
    this.direct = new Ramp(arena);
  }

  configure(values: Float64Array): void {
    this.controls.read(values);
    this.direct.target = this.controls.directGain;
    this.gain.target = this.controls.gain;
  }

  reset(): void {
    this.sum?.reset();
    this.pan?.reset();
    for (let index = 0; index < this.paths.length; index++) {
      const { down, generator, up } = this.paths[index];
      down.reset();
      generator.reset();
      up.reset();
    }
    this.delay.reset();
    this.hfil.reset();
    this.direct.reset();
    this.gain.reset();
  }

  process(block: Block): void {
    const { paths, harmonics, kernels, controls } = this;
    controls.lift = Math.exp(2 * Math.ceil(controls.corrected) * this.readouts[READOUT.extensionDb] * NEPERS_PER_DB);
    this.gain.advance();
    for (let index = 0; index < paths.length; index++) {
      const { down, generator, up } = paths[index];
      const { byteOffset, length } = block[index];
      if (this.sum) this.sum.process(block, down.input);
      else kernels.toFloats(byteOffset, down.input.byteOffset, length);
      down.run();
      generator.process(down.output, up.input);
      up.run();
      kernels.toDoubles(up.output.byteOffset, harmonics[index].byteOffset, length);
      this.gain.scale(harmonics[index]);
    }

    this.delay.process(block);
    this.direct.advance();
    for (let channel = 0; channel < block.length; channel++) this.direct.scale(block[channel]);
    const { inPhase } = paths[0].generator;
    if (inPhase) this.addHarmonics(block);
    this.hfil.process(block);
    if (!inPhase) this.addHarmonics(block);
    this.report();
  }

  /** Of two channels, the one with the stronger harmonics is shown. */
  private report(): void {
    const { paths, readouts } = this;
    const first = paths[0].generator.sidechain;
    const last = paths[paths.length - 1].generator.sidechain;
    if (!first || !last) return;
    const { detector, pitchHz, gain } = paths[Number(last.gain > first.gain)].generator.sidechain as SidechainState;
    readouts[READOUT.bassPresence] = detector.presence;
    readouts[READOUT.bassPitchHz] = pitchHz;
    readouts[READOUT.bassAddedDb] = Math.log(gain * this.controls.gain + SILENCE) / NEPERS_PER_DB;
  }

  private addHarmonics(block: Block): void {
    const { harmonics, kernels } = this;
    const { byteOffset: shown, length } = this.shown;
    if (this.pan) this.pan.add(harmonics[0], block);
    else {
      for (let channel = 0; channel < block.length; channel++)
        kernels.add(harmonics[channel % harmonics.length].byteOffset, block[channel].byteOffset, length);
    }
    for (let path = 0; path < harmonics.length; path++) {
      // The editor shows the mean of the channels.
      const { byteOffset } = harmonics[path];
      if (harmonics.length > 1) kernels.halve(byteOffset, byteOffset, length);
      kernels.add(byteOffset, shown, length);
    }
  }
}
