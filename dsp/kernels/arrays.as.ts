// The arrays that vector loops work on. Making one allocates, and nothing is ever freed.

/** A vector loop may read or write up to this many values past the end of an array. */
const SLACK = 16;

/** A buffer: one array from `doubles` for each channel. */
export type Block = StaticArray<Float64Array>;

export function doubles(length: i32): Float64Array {
  return new Float64Array(length + SLACK).subarray(0, length);
}

export function createBlock(channels: i32, frames: i32): Block {
  const block = new StaticArray<Float64Array>(channels);
  for (let channel = 0; channel < channels; channel++) block[channel] = doubles(frames);
  return block;
}

export function channelOf(block: Block, channel: i32): usize {
  return block[channel].dataStart;
}

/** The right channel, which in mono is the left one. */
export function lastOf(block: Block): Float64Array {
  return block[block.length - 1];
}

export function floats(length: i32): Floats {
  return new Floats(new Float32Array(length + SLACK).dataStart, length);
}

/** An array of f32 whose values are read and written as f64, so that their squares cannot turn denormal. */
export class Floats {
  [key: number]: f64;

  constructor(
    readonly dataStart: usize,
    readonly length: i32,
  ) {}

  @inline
  addressOf(index: i32): usize {
    return this.dataStart + (usize(index) << 2);
  }

  /** This allocates. */
  view(start: i32, length: i32): Floats {
    return new Floats(this.addressOf(start), length);
  }

  clear(): void {
    memory.fill(this.dataStart, 0, usize(this.length) << 2);
  }

  set(source: Floats, offset: i32 = 0): void {
    assert(offset + source.length <= this.length);
    memory.copy(this.addressOf(offset), source.dataStart, usize(source.length) << 2);
  }

  @inline
  @operator('[]')
  protected read(index: i32): f64 {
    assert(u32(index) < u32(this.length));
    return load<f32>(this.addressOf(index));
  }

  @inline
  @operator('[]=')
  protected write(index: i32, value: f64): void {
    assert(u32(index) < u32(this.length));
    store<f32>(this.addressOf(index), f32(value));
  }
}

/** For the arrays that TypeScript makes. The address is a multiple of 16, and the memory holds zeros. */
export function allocate(bytes: i32): usize {
  return heap.alloc(bytes + 4 * SLACK);
}
