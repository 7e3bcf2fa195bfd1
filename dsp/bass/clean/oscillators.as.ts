import { Floats, floats } from '../../kernels/arrays.as.ts';
import { clearFloats } from '../../kernels/floats.as.ts';

const VALUES = 5;
/** A quarter turn, and a series that gives sin(2 pi x) for |x| up to that, to within 1e-6. */
const WAVE = memory.data<f32>([0.25, 6.283164, -41.337142, 81.34077, -70.99343]);

/** A sum of cosines over a run of frames, in which t runs from just after 0 to 1. */
export class Oscillators {
  private readonly times: Floats;
  private readonly list: Floats;
  private count: i32 = 0;

  /** `frames` is a multiple of 4. */
  constructor(frames: i32, maxCount: i32) {
    this.times = floats(frames);
    for (let n = 0; n < frames; n++) this.times[n] = f64(n + 1) / frames;
    this.list = floats(VALUES * maxCount);
  }

  /** A cosine whose phase in turns is phase + advance t + bend t^2, and whose amplitude moves from `from` to `to`. */
  add(phase: f64, advance: f64, bend: f64, from: f64, to: f64): void {
    const list = this.list;
    const at = VALUES * this.count++;
    list[at] = phase - floor(phase);
    list[at + 1] = advance;
    list[at + 2] = bend;
    list[at + 3] = from;
    list[at + 4] = to - from;
  }

  clear(): void {
    this.count = 0;
  }

  /** Fills `output` with the frames from `first` on. */
  render(first: i32, output: Floats): void {
    const times = this.times.addressOf(first);
    const sums = output.dataStart;
    const bytes = usize(output.length) << 2;
    const quarter = v128.load32_splat(WAVE);
    const c1 = v128.load32_splat(WAVE, 4);
    const c3 = v128.load32_splat(WAVE, 8);
    const c5 = v128.load32_splat(WAVE, 12);
    const c7 = v128.load32_splat(WAVE, 16);
    clearFloats(output);
    for (let at = this.list.dataStart, end = this.list.addressOf(VALUES * this.count); at < end; at += 4 * VALUES) {
      const p0 = v128.load32_splat(at);
      const p1 = v128.load32_splat(at, 4);
      const p2 = v128.load32_splat(at, 8);
      const a0 = v128.load32_splat(at, 12);
      const a1 = v128.load32_splat(at, 16);
      for (let n: usize = 0; n < bytes; n += 16) {
        const t = v128.load(times + n);
        const phase = f32x4.add(p0, f32x4.mul(t, f32x4.add(p1, f32x4.mul(t, p2))));
        const x = f32x4.sub(quarter, f32x4.abs(f32x4.sub(phase, f32x4.nearest(phase))));
        const x2 = f32x4.mul(x, x);
        const series = f32x4.add(c1, f32x4.mul(x2, f32x4.add(c3, f32x4.mul(x2, f32x4.add(c5, f32x4.mul(x2, c7))))));
        const scaled = f32x4.mul(x, f32x4.add(a0, f32x4.mul(t, a1)));
        v128.store(sums + n, f32x4.add(v128.load(sums + n), f32x4.mul(scaled, series)));
      }
    }
  }
}
