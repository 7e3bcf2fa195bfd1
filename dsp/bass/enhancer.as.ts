import { DelayLine } from '../blocks/delay.as.ts';
import { Decimator, Interpolator } from '../blocks/fir.as.ts';
import { gainToDb, powerOfTwoUnder } from '../blocks/maths.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { lowpassTaps } from '../blocks/window.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block, createBlock } from '../kernels/arrays.as.ts';
import { add, halve } from '../kernels/doubles.as.ts';
import { toDoubles, toFloats } from '../kernels/floats.as.ts';
import * as CHOICE from '../parameters/choices.generated.ts';
import { AdaptiveDevice } from './adaptive/adaptive-device.as.ts';
import { BassPan } from './adaptive/pan.as.ts';
import { ClassicGenerator } from './classic.as.ts';
import { CleanGenerator } from './clean/clean.as.ts';
import { Controls } from './controls.as.ts';
import { createDevice } from './devices.as.ts';
import { Generator, GeneratorSetup, SILENCE } from './generator.as.ts';
import { Highpass } from './highpass.as.ts';
import { BassSum } from './sum.as.ts';

/** Generators run at the chain's rate, halved for as long as it stays above this. */
const MIN_RATE_HZ = 11000;
/** On the way down the filter is flat to 0.3 of the generator's rate, and on the way up to 0.41. Both stop at -70 dB. */
const DOWN_TAPS_PER_PHASE = 10;
const UP_TAPS_PER_PHASE = 24;
const KAISER_BETA = 7;

function resamplingTaps(tapsPerPhase: i32, factor: i32): Float64Array {
  return lowpassTaps(factor > 1 ? tapsPerPhase * factor : 1, 0.5 / factor, KAISER_BETA);
}

function createGenerator(setup: GeneratorSetup, generator: i32, levelled: boolean): Generator {
  if (generator === CHOICE.bassGeneratorClean) return new CleanGenerator(setup);
  const device = createDevice(setup, generator);
  if (setup.controls.adaptive) return new AdaptiveDevice(setup, device);
  return new ClassicGenerator(setup, device, levelled);
}

/** One channel's way from the input to its harmonics. */
class Path {
  constructor(
    readonly down: Decimator,
    readonly generator: Generator,
    readonly up: Interpolator,
  ) {}
}

/** Larsen and Aarts 2002, Fig. 1: the sum of the channels, a generator and the gain G, beside the direct path's HFIL. */
class Enhancer implements Processor {
  readonly latencyFrames: i32;
  private readonly setup: Setup;
  private readonly controls: Controls;
  private readonly sum: BassSum | null;
  private readonly pan: BassPan | null;
  private readonly paths: Path[] = [];
  private readonly delay: DelayLine;
  private readonly hfil: Highpass;
  private readonly direct: Ramp = new Ramp();
  private readonly gain: Ramp = new Ramp();
  private readonly harmonics: Block;

  constructor(setup: Setup, generator: i32, adaptive: boolean, levelled: boolean, summed: boolean) {
    const controls = new Controls(adaptive);
    const factor = powerOfTwoUnder(setup.rateHz / MIN_RATE_HZ);
    const downTaps = resamplingTaps(DOWN_TAPS_PER_PHASE, factor);
    const upTaps = resamplingTaps(UP_TAPS_PER_PHASE, factor);
    const resamplingFrames = ((downTaps.length + upTaps.length) >> 1) - 1;
    const frames = setup.quantumFrames >> ctz(factor);
    const budgetFrames = max(0, (setup.budgetFrames - resamplingFrames) >> ctz(factor));
    const lateFrames = f64(resamplingFrames) / factor;
    const inner = new GeneratorSetup(setup.rateHz / factor, frames, budgetFrames, lateFrames, controls);
    for (let path = 0, count = summed ? 1 : setup.channels; path < count; path++) {
      const down = new Decimator(downTaps, factor, setup.quantumFrames);
      const up = new Interpolator(upTaps, factor, frames);
      this.paths.push(new Path(down, createGenerator(inner, generator, levelled), up));
    }
    const sum = summed && setup.channels > 1 ? new BassSum(setup, controls) : null;
    const innerLatency = this.paths[0].generator.latencyFrames;
    this.latencyFrames = innerLatency > 0 ? factor * innerLatency + resamplingFrames : 0;
    this.setup = setup;
    this.controls = controls;
    this.sum = sum;
    this.pan = sum && adaptive ? new BassPan(setup, sum) : null;
    this.delay = new DelayLine(setup.channels, this.latencyFrames);
    this.hfil = new Highpass(setup, controls);
    this.harmonics = createBlock(this.paths.length, setup.quantumFrames);
  }

  configure(values: Float64Array): void {
    this.controls.read(values);
    this.direct.target = this.controls.directGain;
    this.gain.target = this.controls.gain;
  }

  reset(): void {
    const sum = this.sum;
    const pan = this.pan;
    if (sum) sum.reset();
    if (pan) pan.reset();
    for (let index = 0; index < this.paths.length; index++) {
      const path = this.paths[index];
      path.down.reset();
      path.generator.reset();
      path.up.reset();
    }
    this.delay.reset();
    this.hfil.reset();
    this.direct.reset();
    this.gain.reset();
  }

  process(block: Block): void {
    const sum = this.sum;
    this.controls.liftDb = this.controls.corrected > 0 ? this.setup.readouts[READOUT.extensionDb] : 0;
    for (let index = 0; index < this.paths.length; index++) {
      const path = this.paths[index];
      if (sum) sum.process(block, path.down.input);
      else toFloats(block[index], path.down.input);
      path.down.run();
      path.generator.process(path.down.output, path.up.input);
      path.up.run();
      toDoubles(path.up.output, this.harmonics[index]);
    }
    this.gain.advance();
    this.gain.scaleBlock(this.harmonics);

    this.delay.process(block);
    this.direct.advance();
    this.direct.scaleBlock(block);
    const inPhase = this.paths[0].generator.inPhase;
    if (inPhase) this.addHarmonics(block);
    this.hfil.process(block);
    if (!inPhase) this.addHarmonics(block);
    if (this.setup.displayed) this.display();
  }

  private addHarmonics(block: Block): void {
    const harmonics = this.harmonics;
    const pan = this.pan;
    if (pan) return pan.add(harmonics[0], block);
    for (let channel = 0; channel < block.length; channel++)
      add(harmonics[min(channel, harmonics.length - 1)], block[channel]);
  }

  /** Of two channels, the editor shows the mean of the harmonics, and the verdict with the stronger ones. */
  private display(): void {
    for (let path = 0; path < this.harmonics.length; path++) {
      const harmonics = this.harmonics[path];
      if (this.harmonics.length > 1) halve(harmonics, harmonics);
      add(harmonics, this.setup.harmonics);
    }
    const first = this.paths[0].generator.verdict;
    const last = this.paths[this.paths.length - 1].generator.verdict;
    if (!first || !last) return;
    const verdict = last.gain > first.gain ? last : first;
    const readouts = this.setup.readouts;
    readouts[READOUT.bassPresence] = verdict.presence;
    readouts[READOUT.bassPitchHz] = verdict.pitchHz;
    readouts[READOUT.bassAddedDb] = gainToDb(verdict.gain * this.controls.gain + SILENCE);
  }
}

/** For a choice of `bass.generator`. */
export function createEnhancer(
  setup: Setup,
  generator: i32,
  adaptive: boolean,
  levelled: boolean,
  summed: boolean,
): Processor {
  return new Enhancer(setup, generator, adaptive, levelled, summed);
}
