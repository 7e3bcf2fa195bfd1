import { Cascade } from '../blocks/cascade.as.ts';
import { clamp, prewarp } from '../blocks/maths.ts';
import { Handover } from '../chain/handover.as.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { Controls } from './controls.as.ts';

const MAX_SECTIONS = 4;
/** The zeros' radius is a root of the kept gain, and so jumps as that leaves 0. It takes at least this long from 0 to 1. */
const ZERO_SMOOTHING_SECONDS = 0.04;

/**
 * A Butterworth high-pass whose zeros move out towards its poles as more bass is kept:
 * |H|^2 = (x^2n + kept^2) / (x^2n + 1). Mixing the input back in would instead leave a notch at the cutoff.
 */
class Shelf extends Cascade {
  /** 0 makes the next design jump to its zeros. */
  cutoffHz: f64 = 0;
  /** The radius of the zeros over that of the poles. */
  private zeroRadius: f64 = 0;

  follow(cutoffHz: f64, keptGain: f64, setup: Setup): void {
    const wanted = keptGain > 0 ? keptGain ** (0.5 / this.sectionCount) : 0;
    if (cutoffHz === this.cutoffHz && this.zeroRadius === wanted) return;
    const step = this.cutoffHz === 0 ? 1.0 : setup.quantumSeconds / ZERO_SMOOTHING_SECONDS;
    this.zeroRadius = clamp(wanted, this.zeroRadius - step, this.zeroRadius + step);
    this.cutoffHz = cutoffHz;
    const pole = prewarp(cutoffHz, setup.rateHz);
    const zero = pole * this.zeroRadius;
    for (let section = 0; section < this.sectionCount; section++) {
      const damping = 2 * Math.cos((Math.PI * (2 * section + 1)) / (4 * this.sectionCount));
      this.setSection(section, 1, damping * zero, zero * zero, damping * pole, pole * pole);
    }
  }
}

/** HFIL of Larsen and Aarts 2002, section 2.1.1, with a choice of slope and of how much bass stays. */
export class Highpass {
  private readonly controls: Controls;
  private readonly setup: Setup;
  private readonly shelves: Shelf[] = [];
  private readonly spare: Block;
  private readonly handover: Handover;
  private current: Shelf;
  private incoming: Shelf;

  constructor(setup: Setup, controls: Controls) {
    this.controls = controls;
    this.setup = setup;
    for (let sections = 1; sections <= MAX_SECTIONS; sections++) this.shelves.push(new Shelf(sections, setup.channels));
    this.spare = setup.createBlock();
    this.handover = new Handover(setup.rateHz);
    this.current = this.shelves[0];
    this.incoming = this.shelves[0];
  }

  reset(): void {
    this.begin();
    this.current = this.incoming;
  }

  process(block: Block): void {
    if (this.incoming === this.current && this.current.sectionCount !== this.controls.highpassSections) {
      this.begin();
      this.handover.start(0);
    }
    const changing = this.incoming !== this.current;
    if (changing) this.filter(this.incoming, block, this.spare);
    this.filter(this.current, block, block);
    if (!changing) return;
    this.handover.mix(block, this.spare, this.setup.quantumFrames);
    if (this.handover.remainingFrames === 0) this.current = this.incoming;
  }

  private begin(): void {
    const shelf = this.shelves[this.controls.highpassSections - 1];
    shelf.reset();
    shelf.cutoffHz = 0;
    this.incoming = shelf;
  }

  private filter(shelf: Shelf, input: Block, output: Block): void {
    shelf.follow(this.controls.highpassHz, this.controls.keptGain, this.setup);
    shelf.processBlock(input, output);
  }
}
