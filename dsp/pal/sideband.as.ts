// The phase that puts an envelope on one side of the carrier: the Hilbert transform of its logarithm. The signal then
// has minimum phase, and is no wider than its squared envelope.
import { DelayLine } from '../blocks/delay.as.ts';
import { Decimator, Fir, Interpolator } from '../blocks/fir.as.ts';
import { powerOfTwoUnder } from '../blocks/maths.ts';
import { kaiser, lowpassTaps } from '../blocks/window.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, createBlock, Floats, floats } from '../kernels/arrays.as.ts';
import { toDoubles } from '../kernels/floats.as.ts';
import { halfLog } from './vectors.as.ts';

/** The transform is exact from about 1.2 / (half its length) up: 300 Hz for the long filter, 5 kHz for the short. */
const LONG_MS = 4.4;
const SHORT_MS = 0.25;
const BETA = 7;
const MIN_RATE_HZ = 22000;
/** Half the length of the filters between the two rates, in frames of the lower. */
const RESAMPLER_FRAMES = 5;

/** The ideal transform's tap `n` frames from its middle, in turns. */
function idealTap(n: i32, side: f64): f64 {
  return n === 0 ? 0 : side / (2 * Math.PI * Math.PI * n);
}

/** A short filter at the full rate does the treble. What a long one would add to that is done at a low rate. */
export class MinimumPhase {
  readonly latencyFrames: i32;
  private readonly power: Floats;
  private readonly treble: Fir;
  private readonly trebleTurns: Block;
  private readonly trebleDelay: DelayLine;
  private readonly bass: Interpolator;
  private readonly decimator: Decimator;
  private readonly remainder: Fir;

  /** `side` is 1 for the upper sideband and -1 for the lower. */
  constructor(setup: Setup, side: f64) {
    const factor = powerOfTwoUnder(setup.rateHz / MIN_RATE_HZ);
    const frames = setup.quantumFrames;
    const lowFrames = frames >> ctz(factor);
    const long = i32((LONG_MS * setup.rateHz) / 1000 / factor);
    const short = i32((SHORT_MS * setup.rateHz) / 1000 / factor);
    const trebleTaps = kaiser(2 * short * factor + 1, BETA);
    const remainderTaps = kaiser(2 * long + 1, BETA);
    for (let n = -short; n <= short; n++) remainderTaps[long + n] -= trebleTaps[(short + n) * factor];
    for (let n = -long; n <= long; n++) remainderTaps[long + n] *= idealTap(n, side);
    for (let tap = 0, n = -short * factor; tap < trebleTaps.length; tap++, n++)
      trebleTaps[tap] *= n & 1 ? 2 * idealTap(n, side) : 0;
    const resamplerTaps = lowpassTaps(2 * RESAMPLER_FRAMES * factor + 1, 0.5 / factor, 8);
    this.latencyFrames = (long + 2 * RESAMPLER_FRAMES) * factor;
    this.power = floats(frames);
    this.treble = new Fir(trebleTaps, frames);
    this.trebleTurns = createBlock(1, frames);
    this.trebleDelay = new DelayLine(1, this.latencyFrames - short * factor);
    this.decimator = new Decimator(resamplerTaps, factor, frames);
    this.remainder = new Fir(remainderTaps, lowFrames);
    this.bass = new Interpolator(resamplerTaps, factor, lowFrames);
  }

  reset(): void {
    this.treble.reset();
    this.trebleDelay.reset();
    this.decimator.reset();
    this.remainder.reset();
    this.bass.reset();
  }

  /** Adds to `turns` the phase for the squared envelope 1 + `swing`, as it was `latencyFrames` ago. */
  add(swing: Float64Array, turns: Floats): void {
    const power = this.power;
    const trebleTurns = this.trebleTurns[0];
    for (let n = 0; n < power.length; n++) power[n] = 1 + swing[n];
    halfLog(power.dataStart, this.treble.input.dataStart, power.length);
    this.decimator.input.set(this.treble.input);
    this.decimator.run();
    this.remainder.input.set(this.decimator.output);
    this.remainder.run();
    this.bass.input.set(this.remainder.output);
    this.bass.run();
    this.treble.run();
    toDoubles(this.treble.output, trebleTurns);
    this.trebleDelay.process(this.trebleTurns);
    for (let n = 0; n < turns.length; n++) turns[n] += trebleTurns[n] + this.bass.output[n];
  }
}
