import type { Address, Handle } from './address.ts';
import { KERNEL_TEXT, type Kernels } from './kernels.generated.ts';

/** The memory never grows, because that would detach every view of it. Pages that nothing touches cost nothing. */
const PAGES = 512;

/** An array that the kernels can reach: only these have a `byteOffset` that is an `Address`. */
type InArena<Values> = Values & { readonly byteOffset: Address };
export type Doubles = InArena<Float64Array>;
export type Floats = InArena<Float32Array>;
/** One array for each channel. */
export type Block = readonly Doubles[];

/** A block that kernels can take as a whole. */
export interface SharedBlock {
  readonly arrays: Block;
  readonly handle: Handle<'Block'>;
}

export function kernelBytes(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(KERNEL_TEXT.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = KERNEL_TEXT.charCodeAt(at);
  return bytes;
}

let compiled: WebAssembly.Module | undefined;

/**
 * An instance of the AssemblyScript (the `*.as.ts` files), and the memory that it shares with TypeScript. Objects and
 * arrays are made during set-up, and live as long as the arena.
 */
export class Arena {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;

  /** A chain that is observed calls `onQuantum`. */
  constructor(onQuantum: (pipeline: number) => void = () => undefined) {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    compiled ??= new WebAssembly.Module(kernelBytes());
    const imports = { env: { memory }, 'pipeline.as': { onQuantum } };
    this.kernels = new WebAssembly.Instance(compiled, imports).exports as unknown as Kernels;
    this.buffer = memory.buffer;
  }

  /** A new array, or a view of the one at `address`. */
  floats(length: number, address: Address = this.reserve(4 * length)): Floats {
    return new Float32Array(this.buffer, address, length) as Floats;
  }

  doubles(length: number, address: Address = this.reserve(8 * length)): Doubles {
    return new Float64Array(this.buffer, address, length) as Doubles;
  }

  block(channels: number, frames: number): Doubles[] {
    return Array.from({ length: channels }, () => this.doubles(frames));
  }

  sharedBlock(channels: number, frames: number): SharedBlock {
    const handle = this.make(() => this.kernels.createBlock(channels, frames));
    const arrayOf = (_: unknown, channel: number): Doubles =>
      this.doubles(frames, this.kernels.channelOf(handle, channel));
    return { arrays: Array.from({ length: channels }, arrayOf), handle };
  }

  /** Runs kernels that allocate. They trap when the memory cannot grow. */
  make<Made>(create: () => Made): Made {
    try {
      return create();
    } catch (cause) {
      throw new RangeError('The DSP arena is full', { cause });
    }
  }

  private reserve(bytes: number): Address {
    return this.make(() => this.kernels.allocate(Math.min(bytes, this.buffer.byteLength)));
  }
}
