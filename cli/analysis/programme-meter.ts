import type { Channels } from '../../dsp/blocks/block.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { LoudnessMeter } from '../../dsp/meters/loudness.ts';

const GATING_BLOCK_SECONDS = 0.4;

/** What to add to a meter's reading. Dual mono counts the one channel twice, as it plays from two loudspeakers. */
export const dualMonoLu = ({ channels }: Format, dualMono = false): number =>
  dualMono && channels === 1 ? 10 * Math.log10(2) : 0;

/** The integrated loudness of audio of any length. Under one gating block, that is its K-weighted mean level. */
export class ProgrammeMeter {
  readonly meter: LoudnessMeter;
  private readonly format: Format;
  private readonly offsetLu: number;
  private readonly blockFrames: number;
  private frames = 0;

  constructor(format: Format, dualMono?: boolean) {
    this.meter = new LoudnessMeter(format);
    this.format = format;
    this.offsetLu = dualMonoLu(format, dualMono);
    this.blockFrames = Math.round(GATING_BLOCK_SECONDS * format.rateHz);
  }

  get ungated(): boolean {
    return this.frames < this.blockFrames;
  }

  add(block: Channels): void {
    this.meter.process(block);
    this.frames += block[0].length;
  }

  /** Call it once. Where all lies under the absolute gate, it gives the highest momentary loudness; for silence, -Infinity. */
  finish(): number {
    const { meter, frames, blockFrames, offsetLu } = this;
    if (!this.ungated)
      return offsetLu + (meter.integratedLufs > -Infinity ? meter.integratedLufs : meter.maxMomentaryLufs);
    meter.process(Array.from({ length: this.format.channels }, () => new Float64Array(blockFrames - frames)));
    return offsetLu + meter.momentaryLufs + 10 * Math.log10(blockFrames / Math.max(1, frames));
  }
}
