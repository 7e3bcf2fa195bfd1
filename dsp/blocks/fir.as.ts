// FIR filters for one channel. Each takes a fixed number of frames: fill `input`, `run`, read `output`.
import { Floats, floats } from '../kernels/arrays.as.ts';
import { correlate, correlateStrided, scatter } from '../kernels/fir.as.ts';
import { slide } from '../kernels/floats.as.ts';

/** What the filters share: the newest input, with as much of the past before it as the taps reach. */
abstract class Convolution {
  readonly input: Floats;
  readonly output: Floats;
  protected readonly history: Floats;

  constructor(tapCount: i32, inputFrames: i32, outputFrames: i32) {
    const history = floats(tapCount - 1 + inputFrames);
    this.history = history;
    this.input = history.view(tapCount - 1, inputFrames);
    this.output = floats(outputFrames);
  }

  reset(): void {
    this.history.clear();
  }

  protected advance(): void {
    slide(this.history, this.input.length, this.history.length - this.input.length);
  }
}

/** Every `stride`th tap from `first` on, times the stride, reversed for the kernels and padded with zeros to `length`. */
function reversed(taps: Float64Array, length: i32, first: i32 = 0, stride: i32 = 1): Floats {
  const result = floats(length);
  for (let k = 0; first + k * stride < taps.length; k++) result[length - 1 - k] = stride * taps[first + k * stride];
  return result;
}

export class Fir extends Convolution {
  /** The impulse response, last value first. It may be rewritten between runs. */
  readonly reversedTaps: Floats;

  constructor(taps: Float64Array, frames: i32) {
    super(taps.length, frames, frames);
    this.reversedTaps = reversed(taps, taps.length);
  }

  /** Takes over the taps and the past input of a filter of the same size. */
  copy(other: Fir): void {
    this.reversedTaps.set(other.reversedTaps);
    this.history.set(other.history);
  }

  run(): void {
    const taps = this.reversedTaps;
    correlate(this.history.dataStart, taps.dataStart, taps.length, this.output.dataStart, this.output.length);
    this.advance();
  }
}

/** Filters, and keeps frames 0, factor, 2 factor and so on. `inputFrames` is a multiple of the factor. */
export class Decimator extends Convolution {
  private readonly taps: Floats;
  private readonly factor: i32;

  constructor(taps: Float64Array, factor: i32, inputFrames: i32) {
    super((taps.length + 7) & ~7, inputFrames, i32(f64(inputFrames) / factor));
    this.taps = reversed(taps, this.history.length + 1 - inputFrames);
    this.factor = factor;
  }

  run(): void {
    const taps = this.taps;
    const output = this.output;
    correlateStrided(this.history.dataStart, taps.dataStart, taps.length, output.dataStart, output.length, this.factor);
    this.advance();
  }
}

/** Raises the rate by a whole factor. The taps are a low-pass at the higher rate, with a gain of 1. */
export class Interpolator extends Convolution {
  private readonly phases: StaticArray<Floats>;
  private readonly scratch: Floats;

  constructor(taps: Float64Array, factor: i32, inputFrames: i32) {
    super(i32(ceil(f64(taps.length) / factor)), inputFrames, inputFrames * factor);
    const phases = new StaticArray<Floats>(factor);
    for (let phase = 0; phase < factor; phase++)
      phases[phase] = reversed(taps, this.history.length + 1 - inputFrames, phase, factor);
    this.phases = phases;
    this.scratch = floats(inputFrames);
  }

  run(): void {
    const scratch = this.scratch;
    for (let phase = 0; phase < this.phases.length; phase++) {
      const taps = this.phases[phase];
      correlate(this.history.dataStart, taps.dataStart, taps.length, scratch.dataStart, scratch.length);
      scatter(scratch.dataStart, this.output.addressOf(phase), scratch.length, this.phases.length);
    }
    this.advance();
  }
}
