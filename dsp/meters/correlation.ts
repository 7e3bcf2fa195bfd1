import { NEGLIGIBLE, type Block } from '../blocks/block.ts';
import type { Arena, Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** How alike the two channels are. Only the constructor allocates. */
export class CorrelationMeter {
  /** From -1 (opposite) to 1 (the same). Mono and silence read 1, and audio in one channel alone reads 0. */
  correlation = 1;
  private readonly kernels: Kernels;
  private readonly sums: Doubles;
  private readonly memoryFrames: number;
  private left = 0;
  private right = 0;
  private product = 0;

  /** `memoryFrames` is the time constant with which it forgets. Without one it measures all since the reset. */
  constructor(arena: Arena, memoryFrames = Infinity) {
    this.kernels = arena.kernels;
    this.sums = arena.doubles(5);
    this.memoryFrames = memoryFrames;
  }

  reset(): void {
    this.left = this.right = this.product = 0;
    this.correlation = 1;
  }

  /** Takes a block that is far shorter than its memory. Silence must follow one of an odd length. */
  process(block: Block): void {
    const { sums } = this;
    const { byteOffset, length } = block[0];
    this.kernels.sumPair(byteOffset, block[block.length - 1].byteOffset, sums.byteOffset, length);
    const keep = 1 - length / this.memoryFrames;
    const left = keep * this.left + sums[2];
    const right = keep * this.right + sums[3];
    const product = keep * this.product + sums[4];
    this.left = left < NEGLIGIBLE ? 0 : left;
    this.right = right < NEGLIGIBLE ? 0 : right;
    this.product = Math.abs(product) < NEGLIGIBLE ? 0 : product;
    const scale = Math.sqrt(this.left * this.right);
    const withoutPair = this.left === this.right ? 1 : 0;
    this.correlation = scale > 0 ? Math.max(-1, Math.min(1, product / scale)) : withoutPair;
  }
}
