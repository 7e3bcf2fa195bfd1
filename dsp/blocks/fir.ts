// FIR filters for one channel, on SIMD kernels. Each takes a fixed number of frames: fill `input`, `run`, read `output`.
import type { Address } from '../kernels/address.ts';
import { viewOf, type Arena, type Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** What the filters share: the newest input, with as much of the past before it as the taps reach. */
abstract class Convolution {
  readonly input: Floats;
  readonly output: Floats;
  protected readonly history: Floats;
  protected readonly kernels: Kernels;

  constructor(arena: Arena, tapCount: number, inputFrames: number, outputFrames: number) {
    this.history = arena.floats(tapCount - 1 + inputFrames);
    this.input = viewOf(this.history, tapCount - 1);
    this.output = arena.floats(outputFrames);
    this.kernels = arena.kernels;
  }

  reset(): void {
    this.history.fill(0);
  }

  protected advance(): void {
    this.kernels.slide(this.history.byteOffset, this.input.length, this.history.length - this.input.length);
  }
}

/** Every `stride`th tap from `first` on, reversed for the kernels and padded with zeros to `length`. */
function reversedTaps(arena: Arena, taps: ArrayLike<number>, length: number, first = 0, stride = 1): Floats {
  const reversed = arena.floats(length);
  for (let k = 0; first + k * stride < taps.length; k++) reversed[length - 1 - k] = taps[first + k * stride];
  return reversed;
}

export class Fir extends Convolution {
  /** The impulse response, last value first. It may be rewritten between runs. */
  readonly reversedTaps: Floats;

  constructor(arena: Arena, taps: ArrayLike<number>, frames: number) {
    super(arena, taps.length, frames, frames);
    this.reversedTaps = reversedTaps(arena, taps, taps.length);
  }

  /** Takes over the taps and the past input of a filter of the same size. */
  copy(other: Fir): void {
    this.reversedTaps.set(other.reversedTaps);
    this.history.set(other.history);
  }

  run(): void {
    const { history, reversedTaps: taps, output } = this;
    this.kernels.correlate(history.byteOffset, taps.byteOffset, taps.length, output.byteOffset, output.length);
    this.advance();
  }
}

/** Filters, and keeps frames 0, factor, 2 factor and so on. `inputFrames` is a multiple of the factor. */
export class Decimator extends Convolution {
  private readonly taps: Floats;
  private readonly factor: number;

  constructor(arena: Arena, taps: ArrayLike<number>, factor: number, inputFrames: number) {
    const length = Math.ceil(taps.length / 8) * 8;
    super(arena, length, inputFrames, inputFrames / factor);
    this.taps = reversedTaps(arena, taps, length);
    this.factor = factor;
  }

  run(): void {
    const { history, taps, output } = this;
    this.kernels.correlateStrided(
      history.byteOffset,
      taps.byteOffset,
      taps.length,
      output.byteOffset,
      output.length,
      this.factor,
    );
    this.advance();
  }
}

/** Raises the rate by a whole factor. The taps are a low-pass at the higher rate, with a gain of 1. */
export class Interpolator extends Convolution {
  private readonly phases: Floats[];
  private readonly scratch: Floats;

  constructor(arena: Arena, taps: ArrayLike<number>, factor: number, inputFrames: number) {
    const length = Math.ceil(taps.length / factor);
    super(arena, length, inputFrames, inputFrames * factor);
    const scaled = Array.from(taps, (tap) => tap * factor);
    this.phases = Array.from({ length: factor }, (_, phase) => reversedTaps(arena, scaled, length, phase, factor));
    this.scratch = arena.floats(inputFrames);
  }

  run(): void {
    const { history, phases, scratch, output, kernels } = this;
    for (let phase = 0; phase < phases.length; phase++) {
      const taps = phases[phase];
      kernels.correlate(history.byteOffset, taps.byteOffset, taps.length, scratch.byteOffset, scratch.length);
      kernels.scatter(scratch.byteOffset, (output.byteOffset + 4 * phase) as Address, scratch.length, phases.length);
    }
    this.advance();
  }
}
