import type { Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import type { Handle } from '../kernels/address.ts';
import { Arena, type SharedBlock } from '../kernels/arena.ts';

/** -60 dBFS: quieter blocks are ignored. */
const AUDIBLE = 1e-3;

/** The upper edge of a whole recording, as `treble.auto` finds it. Not for the audio path. */
export class EdgeSurvey {
  private readonly arena = new Arena();
  private readonly finder: Handle<'EdgeFinder'>;
  private readonly pending: SharedBlock;
  /** How many blocks had each edge, in whole hertz; 0 counts full-band audio. */
  private readonly counts = new Map<number, number>();
  private pendingFrames = 0;
  private audible = false;

  /** Of more than two channels it reads the first two. */
  constructor({ rateHz, channels }: Format) {
    const read = Math.min(2, channels);
    const { kernels } = this.arena;
    this.finder = kernels.createEdgeFinder(rateHz, read);
    this.pending = this.arena.sharedBlock(read, kernels.longestEdgeBlock(this.finder));
  }

  /** Takes the next block of the recording, of any length. */
  add(block: Channels): void {
    const { counts } = this;
    const { arrays: pending, handle } = this.pending;
    for (let n = 0; n < block[0].length; n++) {
      for (let channel = 0; channel < pending.length; channel++) {
        const sample = block[channel][n];
        pending[channel][this.pendingFrames] = Number.isFinite(sample) ? sample : 0;
        this.audible ||= Math.abs(sample) > AUDIBLE;
      }
      if (++this.pendingFrames < pending[0].length) continue;
      const edgeHz = this.arena.kernels.findEdge(this.finder, handle);
      if (this.audible) counts.set(edgeHz, (counts.get(edgeHz) ?? 0) + 1);
      this.pendingFrames = 0;
      this.audible = false;
    }
  }

  /** The median over the time that there was audio. Undefined for full-band audio, silence, or under about a second. */
  get edgeHz(): number | undefined {
    const rows = [...this.counts].sort(([a], [b]) => (a || Infinity) - (b || Infinity));
    let left = rows.reduce((sum, [, count]) => sum + count, 0) / 2;
    return rows.find(([, count]) => (left -= count) <= 0)?.[0] || undefined;
  }
}
