import type { Block } from '../blocks/block.ts';
import { DesignedFilter } from '../blocks/cascade.ts';
import { Handover } from '../chain/handover.ts';
import type { Setup } from '../chain/module.ts';
import type { Controls } from './controls.ts';

const MAX_SECTIONS = 4;
/** The zeros' radius is a root of the kept gain, and so jumps as that leaves 0. It takes at least this long from 0 to 1. */
const ZERO_SMOOTHING_MS = 40;

/**
 * A Butterworth high-pass whose zeros move out towards its poles as more bass is kept:
 * |H|^2 = (x^2n + kept^2) / (x^2n + 1). Mixing the input back in would instead leave a notch at the cutoff.
 */
class Shelf extends DesignedFilter {
  /** The cutoff, as a fraction of the sample rate. */
  edge = 0;
  /** The radius of the zeros over that of the poles. */
  zeroRadius = 0;

  design(): void {
    const { cascade } = this;
    const pole = Math.tan(Math.PI * this.edge);
    const zero = pole * this.zeroRadius;
    for (let section = 0; section < cascade.sectionCount; section++) {
      const damping = 2 * Math.cos((Math.PI * (2 * section + 1)) / (4 * cascade.sectionCount));
      cascade.n2 = 1;
      cascade.n1 = damping * zero;
      cascade.n0 = zero * zero;
      cascade.d1 = damping * pole;
      cascade.d0 = pole * pole;
      cascade.commit(section);
    }
  }
}

/** HFIL of Larsen and Aarts 2002, section 2.1.1, with a choice of slope and of how much bass stays. */
export class Highpass {
  private readonly controls: Controls;
  private readonly setup: Setup;
  private readonly shelves: readonly Shelf[];
  private readonly spare: Block;
  private readonly handover: Handover;
  private current: Shelf;
  private incoming: Shelf;

  constructor(setup: Setup, controls: Controls) {
    this.controls = controls;
    this.setup = setup;
    this.shelves = Array.from(
      { length: MAX_SECTIONS },
      (_, index) => new Shelf(setup.arena, index + 1, setup.channels),
    );
    this.spare = setup.arena.block(setup.channels, setup.quantumFrames);
    this.handover = new Handover(setup.arena, setup.rateHz);
    this.current = this.incoming = this.shelves[0];
  }

  reset(): void {
    this.begin();
    this.current = this.incoming;
  }

  process(block: Block): void {
    const { spare, handover } = this;
    if (this.incoming === this.current && this.current.cascade.sectionCount !== this.controls.highpassSections) {
      this.begin();
      handover.start(0);
    }
    const changing = this.incoming !== this.current;
    if (changing) this.filter(this.incoming, block, spare);
    this.filter(this.current, block, block);
    if (!changing) return;
    handover.mix(block, spare, this.setup.quantumFrames);
    if (handover.remainingFrames === 0) this.current = this.incoming;
  }

  private begin(): void {
    const shelf = this.shelves[this.controls.highpassSections - 1];
    shelf.reset();
    shelf.edge = 0;
    this.incoming = shelf;
  }

  private filter(shelf: Shelf, input: Block, output: Block): void {
    const { rateHz, quantumFrames } = this.setup;
    const { highpassHz, keptGain } = this.controls;
    const wanted = keptGain > 0 ? Math.exp(Math.log(keptGain) / (2 * shelf.cascade.sectionCount)) : 0;
    if (shelf.edge !== highpassHz / rateHz || shelf.zeroRadius !== wanted) {
      const step = shelf.edge === 0 ? 1 : (1000 * quantumFrames) / (ZERO_SMOOTHING_MS * rateHz);
      shelf.zeroRadius = Math.min(shelf.zeroRadius + step, Math.max(shelf.zeroRadius - step, wanted));
      shelf.edge = highpassHz / rateHz;
      shelf.design();
    }
    shelf.processBlock(input, output);
  }
}
