import { KERNEL_BYTES, type Kernels } from './kernels.generated.ts';

const PAGE_BYTES = 65536;
/** The memory never grows, because that would detach every view of it. Pages that nothing touches cost nothing. */
const PAGES = 512;
/** Kernels work on up to 16 values at a time, and may read or write that far past the end of an array. */
const SLACK_BYTES = 64;

let compiled: WebAssembly.Module | undefined;

/**
 * Memory that the SIMD kernels (the `*.as.ts` files) share with TypeScript. Arrays are handed out during set-up and live
 * as long as the arena. A kernel takes an array as its `byteOffset`.
 */
export class Arena {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  /** The first page holds the kernels' own constants. */
  private usedBytes = PAGE_BYTES;

  constructor() {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    compiled ??= new WebAssembly.Module(KERNEL_BYTES);
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
    this.buffer = memory.buffer;
  }

  floats(length: number): Float32Array {
    return new Float32Array(this.buffer, this.reserve(4 * length), length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  private reserve(bytes: number): number {
    const start = this.usedBytes;
    this.usedBytes += Math.ceil(bytes / 16) * 16 + SLACK_BYTES;
    if (this.usedBytes > this.buffer.byteLength) throw new RangeError('The DSP arena is full');
    return start;
  }
}
