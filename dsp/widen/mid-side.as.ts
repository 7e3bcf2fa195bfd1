// Vector loops between a stereo block, and (left + right) / 2 and (left - right) / 2.
import { Block, Floats } from '../kernels/arrays.as.ts';
import { HALF } from '../kernels/doubles.as.ts';
import { demoted, promoted } from '../kernels/floats.as.ts';

const FLOAT_HALF = memory.data<f32>([0.5]);

export function toMidSide(block: Block, mid: Floats, side: Floats): void {
  const half = v128.load32_splat(FLOAT_HALF);
  const left = block[0].dataStart;
  const right = block[1].dataStart;
  for (let n: usize = 0, bytes = usize(mid.length) << 2; n < bytes; n += 16) {
    const a = v128.load(left + 2 * n);
    const b = v128.load(right + 2 * n);
    const c = v128.load(left + 2 * n, 16);
    const d = v128.load(right + 2 * n, 16);
    v128.store(mid.dataStart + n, f32x4.mul(half, demoted(f64x2.add(a, b), f64x2.add(c, d))));
    v128.store(side.dataStart + n, f32x4.mul(half, demoted(f64x2.sub(a, b), f64x2.sub(c, d))));
  }
}

export function fromMidSide(mid: Floats, side: Floats, block: Block): void {
  const left = block[0].dataStart;
  const right = block[1].dataStart;
  for (let n: usize = 0, bytes = usize(mid.length) << 2; n < bytes; n += 8) {
    const a = promoted(mid.dataStart + n);
    const b = promoted(side.dataStart + n);
    v128.store(left + 2 * n, f64x2.add(a, b));
    v128.store(right + 2 * n, f64x2.sub(a, b));
  }
}

export function toSide(block: Block, side: Float64Array): void {
  const half = v128.load64_splat(HALF);
  const left = block[0].dataStart;
  const right = block[1].dataStart;
  for (let at: usize = 0, to = side.dataStart, bytes = usize(side.byteLength); at < bytes; at += 16)
    v128.store(to + at, f64x2.mul(half, f64x2.sub(v128.load(left + at), v128.load(right + at))));
}
