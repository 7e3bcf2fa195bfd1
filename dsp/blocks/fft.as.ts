import { Floats, floats } from '../kernels/arrays.as.ts';
import { fft, untangle, unzip, zip } from '../kernels/fft.as.ts';

/** All transforms of one size share their tables, which lie here by its logarithm. */
const TWIDDLES = new StaticArray<Floats | null>(32);
const WAVES = new StaticArray<Floats | null>(32);

/** For each radix-4 pass and each four butterflies: the real and imaginary parts of w, w^2 and w^3. */
function twiddlesFor(size: i32): Floats {
  const known = TWIDDLES[ctz(size)];
  if (known) return known;
  const passes = ctz(size) >> 1;
  const passLength = 3 * (size >> 1);
  const factors = floats(passes * passLength);
  for (let pass = 0, step = 1; pass < passes; pass++, step *= 4) {
    for (let n = 0; n < size >> 2; n++) {
      for (let power = 1; power <= 3; power++) {
        const angle = (-2 * Math.PI * power * (n & -step)) / size;
        const at = pass * passLength + 24 * (n >> 2) + 8 * (power - 1) + (n & 3);
        factors[at] = Math.cos(angle);
        factors[at + 4] = Math.sin(angle);
      }
    }
  }
  TWIDDLES[ctz(size)] = factors;
  return factors;
}

/** Half a period each of -sin, cos and -cos. */
function wavesFor(count: i32): Floats {
  const known = WAVES[ctz(count)];
  if (known) return known;
  const waves = floats(3 * count);
  for (let k = 0; k < count; k++) {
    waves[k] = -Math.sin((Math.PI * k) / count);
    waves[count + k] = Math.cos((Math.PI * k) / count);
    waves[2 * count + k] = -waves[count + k];
  }
  WAVES[ctz(count)] = waves;
  return waves;
}

/** A complex FFT, in place on `re` and `im`. The size is a power of two from 16 up. Neither direction scales. */
export class Fft {
  readonly re: Floats;
  readonly im: Floats;
  private readonly work: Floats;
  private readonly twiddles: Floats;

  constructor(readonly size: i32) {
    this.re = floats(size);
    this.im = floats(size);
    this.work = floats(2 * size);
    this.twiddles = twiddlesFor(size);
  }

  forward(): void {
    fft(this.re.dataStart, this.im.dataStart, this.work.dataStart, this.twiddles.dataStart, this.size);
  }

  inverse(): void {
    fft(this.im.dataStart, this.re.dataStart, this.work.dataStart, this.twiddles.dataStart, this.size);
  }
}

/**
 * The FFT of a real signal: `time` has `size` values (a power of two from 32 up), `re` and `im` have size / 2 + 1.
 * Each direction leaves its input as it was, and `inverse` undoes `forward`, scale included.
 */
export class RealFft {
  readonly time: Floats;
  readonly re: Floats;
  readonly im: Floats;
  private readonly half: Fft;
  /** The half-size spectrum with its first value repeated at the end, in the arrays' slack. */
  private readonly halfRe: Floats;
  private readonly halfIm: Floats;
  private readonly waves: Floats;

  constructor(readonly size: i32) {
    const count = size >> 1;
    const half = new Fft(count);
    this.half = half;
    this.halfRe = half.re.view(0, count + 1);
    this.halfIm = half.im.view(0, count + 1);
    this.time = floats(size);
    this.re = floats(count + 1);
    this.im = floats(count + 1);
    this.waves = wavesFor(count);
  }

  forward(): void {
    const halfRe = this.halfRe;
    const halfIm = this.halfIm;
    const count = this.half.size;
    unzip(this.time.dataStart, halfRe.dataStart, halfIm.dataStart, count);
    this.half.forward();
    halfRe[count] = halfRe[0];
    halfIm[count] = halfIm[0];
    this.untangle(halfRe, halfIm, this.waves.addressOf(2 * count), this.re, this.im, 2);
    this.re[count] = halfRe[0] - halfIm[0];
    this.im[count] = 0;
  }

  inverse(): void {
    const count = this.half.size;
    this.untangle(this.re, this.im, this.waves.addressOf(count), this.halfRe, this.halfIm, this.size);
    this.half.inverse();
    zip(this.halfRe.dataStart, this.halfIm.dataStart, this.time.dataStart, count);
  }

  private untangle(xr: Floats, xi: Floats, wi: usize, yr: Floats, yi: Floats, divisor: i32): void {
    untangle(xr.dataStart, xi.dataStart, this.waves.dataStart, wi, yr.dataStart, yi.dataStart, this.half.size, divisor);
  }
}

export function createRealFft(size: i32): RealFft {
  return new RealFft(size);
}

/** Of `time`, `re` or `im`, counted from 0. */
export function fftArray(fft: RealFft, index: i32): usize {
  return (index === 0 ? fft.time : index === 1 ? fft.re : fft.im).dataStart;
}

export function runRealFft(fft: RealFft, inverse: boolean): void {
  if (inverse) fft.inverse();
  else fft.forward();
}
