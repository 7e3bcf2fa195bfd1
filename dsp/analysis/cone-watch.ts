import type { Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import { ExcursionMeter } from '../meters/excursion.ts';
import type { Settings } from '../parameters/settings.ts';

const FALL_MS = 400;

/** The cone's travel for a display: it follows the loudspeaker as that changes, and its peaks fall slowly. */
export class ConeWatch {
  settings: Settings = {};
  private meter: ExcursionMeter | undefined;
  private madeFor = '';
  private shown = 0;

  take(audio: Channels, format: Format): void {
    const wanted = JSON.stringify(format);
    if (wanted !== this.madeFor) this.meter = new ExcursionMeter(format, this.settings);
    this.madeFor = wanted;
    this.meter?.configure(this.settings);
    this.meter?.process(audio);
  }

  /** As a multiple of the rated travel, to a thousandth. */
  read(elapsedMs: number): number {
    this.shown = Math.max(this.shown * Math.exp(-elapsedMs / FALL_MS), this.meter?.peak ?? 0);
    if (this.meter) this.meter.peak = 0;
    return Math.round(1000 * this.shown) / 1000;
  }
}
