import type { Address } from './address.ts';
import { KERNEL_BYTES, type Kernels } from './kernels.generated.ts';

/** The memory never grows, because that would detach every view of it. Pages that nothing touches cost nothing. */
const PAGES = 512;
/** Kernels work on up to 16 values at a time, and may read or write that far past the end of an array. */
const SLACK_BYTES = 64;

/** An array that the kernels can reach: only these have a `byteOffset` that is an `Address`. */
type InArena<Values> = Values & { readonly byteOffset: Address };
export type Doubles = InArena<Float64Array>;
export type Floats = InArena<Float32Array>;

/** A view of `length` floats from `start` on. It may reach into the slack after the array. This allocates. */
export const viewOf = (floats: Floats, start: number, length = floats.length - start): Floats =>
  new Float32Array(floats.buffer, floats.byteOffset + 4 * start, length) as Floats;

let compiled: WebAssembly.Module | undefined;

/**
 * Memory that the SIMD kernels (the `*.as.ts` files) share with TypeScript. Arrays are handed out during set-up and live
 * as long as the arena. A kernel takes an array as its `byteOffset`.
 */
export class Arena {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private readonly tables = new Map<string, Floats>();

  constructor() {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    compiled ??= new WebAssembly.Module(KERNEL_BYTES);
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
    this.buffer = memory.buffer;
  }

  floats(length: number): Floats {
    return new Float32Array(this.buffer, this.reserve(4 * length), length) as Floats;
  }

  doubles(length: number): Doubles {
    return new Float64Array(this.buffer, this.reserve(8 * length), length) as Doubles;
  }

  block(channels: number, frames: number): Doubles[] {
    return Array.from({ length: channels }, () => this.doubles(frames));
  }

  /** Values that nobody changes. All who ask by one name and length share them, so they are worked out once. */
  table(name: string, length: number, fill: (values: Float32Array) => void): Floats {
    const key = `${name} ${length}`;
    let values = this.tables.get(key);
    if (!values) {
      this.tables.set(key, (values = this.floats(length)));
      fill(values);
    }
    return values;
  }

  /** Starts again with empty memory and the same kernels. Nothing that was handed out before may be used again. */
  clear(): void {
    this.tables.clear();
    this.kernels.freeAll();
  }

  /** Costs less than `set`, on an array as short as a quantum. */
  copy(from: Doubles, to: Doubles): void {
    this.kernels.copyBytes(from.byteOffset, to.byteOffset, 8 * to.length);
  }

  copyBlock(from: readonly Doubles[], to: readonly Doubles[]): void {
    for (let channel = 0; channel < to.length; channel++) this.copy(from[channel], to[channel]);
  }

  /** From the heap that the kernels' own objects lie on, which never frees. It traps when the memory cannot grow. */
  private reserve(bytes: number): number {
    try {
      return this.kernels.allocate(Math.min(bytes + SLACK_BYTES, this.buffer.byteLength));
    } catch (cause) {
      throw new RangeError('The DSP arena is full', { cause });
    }
  }
}
