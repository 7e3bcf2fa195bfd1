import type { Handle } from '../kernels/address.ts';
import type { Arena } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** The `RealFft` of fft.as.ts, for files and displays. */
export class RealFft {
  readonly size: number;
  readonly time: Float32Array;
  readonly re: Float32Array;
  readonly im: Float32Array;
  private readonly kernels: Kernels;
  private readonly core: Handle<'RealFft'>;

  constructor(arena: Arena, size: number) {
    if (size < 32 || size & (size - 1)) throw new RangeError(`No FFT of size ${size}`);
    const { kernels } = arena;
    this.size = size;
    this.kernels = kernels;
    this.core = arena.make(() => kernels.createRealFft(size));
    [this.time, this.re, this.im] = [size, size / 2 + 1, size / 2 + 1].map((length, index) =>
      arena.floats(length, kernels.fftArray(this.core, index)),
    );
  }

  forward(): void {
    this.kernels.runRealFft(this.core, false);
  }

  inverse(): void {
    this.kernels.runRealFft(this.core, true);
  }
}
