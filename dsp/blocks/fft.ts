import { viewOf, type Arena, type Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** For each radix-4 pass and each four butterflies: the real and imaginary parts of w, w^2 and w^3. */
function twiddleFactors(arena: Arena, size: number): Floats {
  const passes = Math.floor(Math.log2(size) / 2);
  return arena.table('twiddles', passes * 1.5 * size, (factors) => {
    for (let pass = 0, step = 1; pass < passes; pass++, step *= 4) {
      for (let n = 0; n < size / 4; n++) {
        for (let power = 1; power <= 3; power++) {
          const angle = (-2 * Math.PI * power * (n - (n % step))) / size;
          const at = pass * 1.5 * size + 24 * (n >> 2) + 8 * (power - 1) + (n & 3);
          factors[at] = Math.cos(angle);
          factors[at + 4] = Math.sin(angle);
        }
      }
    }
  });
}

/** A complex FFT, in place on `re` and `im`. The size is a power of two from 16 up. Neither direction scales. */
export class Fft {
  readonly size: number;
  readonly re: Floats;
  readonly im: Floats;
  private readonly work: Floats;
  private readonly twiddles: Floats;
  private readonly kernels: Kernels;

  constructor(arena: Arena, size: number) {
    if (size < 16 || size & (size - 1)) throw new RangeError(`No FFT of size ${size}`);
    this.size = size;
    this.re = arena.floats(size);
    this.im = arena.floats(size);
    this.work = arena.floats(2 * size);
    this.twiddles = twiddleFactors(arena, size);
    this.kernels = arena.kernels;
  }

  forward(): void {
    this.kernels.fft(this.re.byteOffset, this.im.byteOffset, this.work.byteOffset, this.twiddles.byteOffset, this.size);
  }

  inverse(): void {
    this.kernels.fft(this.im.byteOffset, this.re.byteOffset, this.work.byteOffset, this.twiddles.byteOffset, this.size);
  }
}

/**
 * The FFT of a real signal: `time` has `size` values (a power of two from 32 up), `re` and `im` have size / 2 + 1.
 * Each direction leaves its input as it was, and `inverse` undoes `forward`, scale included.
 */
export class RealFft {
  readonly size: number;
  readonly time: Floats;
  readonly re: Floats;
  readonly im: Floats;
  private readonly half: Fft;
  /** The half-size spectrum with its first value repeated at the end, where the arena leaves room. */
  private readonly halfRe: Floats;
  private readonly halfIm: Floats;
  private readonly minusSine: Floats;
  private readonly cosine: Floats;
  private readonly minusCosine: Floats;
  private readonly kernels: Kernels;

  constructor(arena: Arena, size: number) {
    const count = size / 2;
    const table = (name: string, wave: (angle: number) => number): Floats =>
      arena.table(name, count, (values) => {
        for (let k = 0; k < count; k++) values[k] = wave((2 * Math.PI * k) / size);
      });
    this.size = size;
    this.half = new Fft(arena, count);
    this.halfRe = viewOf(this.half.re, 0, count + 1);
    this.halfIm = viewOf(this.half.im, 0, count + 1);
    this.time = arena.floats(size);
    this.re = arena.floats(count + 1);
    this.im = arena.floats(count + 1);
    this.minusSine = table('-sin', (angle) => -Math.sin(angle));
    this.cosine = table('cos', Math.cos);
    this.minusCosine = table('-cos', (angle) => -Math.cos(angle));
    this.kernels = arena.kernels;
  }

  forward(): void {
    const { halfRe, halfIm, re, im } = this;
    const count = this.half.size;
    this.kernels.unzip(this.time.byteOffset, halfRe.byteOffset, halfIm.byteOffset, count);
    this.half.forward();
    halfRe[count] = halfRe[0];
    halfIm[count] = halfIm[0];
    this.untangle(halfRe, halfIm, this.minusCosine, re, im, 2);
    re[count] = halfRe[0] - halfIm[0];
    im[count] = 0;
  }

  inverse(): void {
    const { halfRe, halfIm } = this;
    this.untangle(this.re, this.im, this.cosine, halfRe, halfIm, this.size);
    this.half.inverse();
    this.kernels.zip(halfRe.byteOffset, halfIm.byteOffset, this.time.byteOffset, this.half.size);
  }

  private untangle(xr: Floats, xi: Floats, wi: Floats, yr: Floats, yi: Floats, divisor: number): void {
    const wr = this.minusSine;
    this.kernels.untangle(
      xr.byteOffset,
      xi.byteOffset,
      wr.byteOffset,
      wi.byteOffset,
      yr.byteOffset,
      yi.byteOffset,
      this.half.size,
      divisor,
    );
  }
}
