// Vector loops over complex signals, each of which lies in the arrays of an `Fft`.
import { Fft } from '../blocks/fft.as.ts';
import { Floats } from '../kernels/arrays.as.ts';

const MIN_POWER = memory.data<f32>([1e-24]);

/** Multiplies a signal by another's phase: z = z * by / |by|. The two may be the same. */
export function turnByPhase(z: Fft, byRe: Floats, byIm: Floats): void {
  const least = v128.load32_splat(MIN_POWER);
  const re = z.re.dataStart;
  const im = z.im.dataStart;
  for (let at: usize = 0, bytes = usize(z.size) << 2; at < bytes; at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    const c = v128.load(byRe.dataStart + at);
    const d = v128.load(byIm.dataStart + at);
    const size = f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(c, c), f32x4.mul(d, d)), least));
    v128.store(re + at, f32x4.div(f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d)), size));
    v128.store(im + at, f32x4.div(f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c)), size));
  }
}

/** left + j right, which keeps audio from any direction, also in opposite phase. */
export function addInQuadrature(left: Fft, right: Fft, re: Floats, im: Floats): void {
  for (let n = 0; n < left.size; n += 4) {
    v128.store(re.addressOf(n), f32x4.sub(v128.load(left.re.addressOf(n)), v128.load(right.im.addressOf(n))));
    v128.store(im.addressOf(n), f32x4.add(v128.load(left.im.addressOf(n)), v128.load(right.re.addressOf(n))));
  }
}
