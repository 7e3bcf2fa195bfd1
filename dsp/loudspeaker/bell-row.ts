import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { Cascade } from '../blocks/cascade.ts';
import type { Setup } from '../chain/module.ts';
import { BELL_COUNT, BELL_Q, BellFit } from './bell-fit.ts';

/** Bells run in groups of this many. A group whose gains are all 0 dB is skipped. */
const GROUP_SIZE = 4;

/** The filter that plays a `BellFit`. Aim `fit`, then call `design`. */
export class BellRow {
  readonly fit: BellFit;
  private readonly groups: readonly Cascade[];
  /** For each group: 0 while it is skipped, 1 for the block in which it returns to 0 dB, and otherwise 2. */
  private readonly activity: Uint8Array;

  constructor({ arena, rateHz, channels }: Setup) {
    this.fit = new BellFit(rateHz);
    this.groups = Array.from(
      { length: Math.ceil(BELL_COUNT / GROUP_SIZE) },
      (_, group) => new Cascade(arena, Math.min(GROUP_SIZE, BELL_COUNT - group * GROUP_SIZE), channels),
    );
    this.activity = new Uint8Array(this.groups.length);
  }

  design(): void {
    const { fit, groups, activity } = this;
    fit.solve();
    for (let group = 0, bell = 0; group < groups.length; group++) {
      const cascade = groups[group];
      let used = 0;
      for (let section = 0; section < cascade.sectionCount; section++, bell++) {
        const centre = fit.centres[bell];
        const root = Math.exp((fit.gainsDb[bell] * NEPERS_PER_DB) / 2);
        cascade.n2 = 1;
        cascade.n1 = (centre * root) / BELL_Q;
        cascade.d1 = centre / root / BELL_Q;
        cascade.n0 = cascade.d0 = centre * centre;
        cascade.commit(section);
        used |= Number(root !== 1);
      }
      activity[group] = Math.max(2 * used, Math.min(1, activity[group]));
    }
  }

  reset(): void {
    for (let group = 0; group < this.groups.length; group++) {
      this.groups[group].reset();
      // Each runs at least once, so that a later design has somewhere to move from.
      this.activity[group] = Math.max(1, this.activity[group]);
    }
  }

  process(block: Block): void {
    const { groups, activity } = this;
    for (let group = 0; group < groups.length; group++) {
      if (activity[group] > 0) groups[group].processBlock(block, block);
      if (activity[group] !== 1) continue;
      activity[group] = 0;
      groups[group].clear();
    }
  }
}
