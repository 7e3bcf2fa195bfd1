/** Reads bit fields, highest bit first. Past the end of its bytes it throws a RangeError. */
export class BitReader {
  /** In bits. */
  position: number;
  private readonly view: DataView;

  /** Four spare bytes must follow the last that is read. */
  constructor(bytes: Uint8Array, start: number) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.position = 8 * start;
  }

  unsigned(bits: number): number {
    if (bits > 24) return this.unsigned(bits - 16) * 65536 + this.unsigned(16);
    const word = this.next();
    this.position += bits;
    return bits === 0 ? 0 : word >>> (32 - bits);
  }

  signed(bits: number): number {
    if (bits > 24) return this.signed(bits - 16) * 65536 + this.unsigned(16);
    const word = this.next();
    this.position += bits;
    return bits === 0 ? 0 : word >> (32 - bits);
  }

  /** The number of zeros before the next one. */
  unary(): number {
    const start = this.position;
    while (this.next() === 0) this.position += 24;
    this.position += Math.clz32(this.next()) + 1;
    return this.position - start - 1;
  }

  /** At least the next 25 bits, at the top of a word. */
  private next(): number {
    return this.view.getInt32(this.position >> 3) << (this.position & 7);
  }
}
