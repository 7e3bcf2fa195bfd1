import type { Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import { checkBuffer } from '../check-buffer.ts';
import { KWeightedEnergy } from './k-weighting.ts';

// ITU-R BS.1770-4, equations 2 to 7, and EBU Tech 3341, section 2. A tick is 10 ms.
const TICKS_PER_SECOND = 100;
const MOMENTARY_TICKS = 40;
const SHORT_TERM_TICKS = 300;
const GATING_STEP_TICKS = 10;
const OFFSET_LU = -0.691;
const ABSOLUTE_GATE_LUFS = -70;
const RELATIVE_GATE_LU = -10;
const BINS_PER_LU = 100;
const BINS = 100 * BINS_PER_LU;
/** The weighting's shelf must lie below Nyquist. */
const LOWEST_RATE_HZ = 4000;

/**
 * Momentary, short-term and integrated loudness, in constant memory. A reading is -Infinity while there is nothing to
 * measure. Only the constructor allocates.
 */
export class LoudnessMeter {
  /** Over the last 400 ms. */
  momentaryLufs = -Infinity;
  /** Over the last 3 s. */
  shortTermLufs = -Infinity;
  /** Gated, since the reset. It needs 400 ms of audio. */
  integratedLufs = -Infinity;
  maxMomentaryLufs = -Infinity;
  maxShortTermLufs = -Infinity;
  private readonly channels: number;
  private readonly rateHz: number;
  private readonly energy: KWeightedEnergy;
  private readonly tickEnergies = new Float64Array(SHORT_TERM_TICKS);
  private ticks = 0;
  private framesToTick = 0;
  private momentaryPower = 0;
  /** A histogram of the gating blocks. Each bin keeps their exact power, so only the gate's place is rounded. */
  private readonly binCounts = new Float64Array(BINS);
  private readonly binPowers = new Float64Array(BINS);
  private audibleCount = 0;
  private audiblePower = 0;
  /** The lowest bin that passes the relative gate, and the totals from there up. */
  private gateBin = 0;
  private gatedCount = 0;
  private gatedPower = 0;

  constructor({ rateHz, channels }: Format) {
    if (!(rateHz >= LOWEST_RATE_HZ && rateHz < Infinity))
      throw new RangeError(`The sample rate is ${rateHz} Hz; loudness needs ${LOWEST_RATE_HZ} Hz or more`);
    this.channels = channels;
    this.rateHz = rateHz;
    this.energy = new KWeightedEnergy(rateHz, channels);
    this.reset();
  }

  reset(): void {
    this.energy.reset();
    this.tickEnergies.fill(0);
    this.binCounts.fill(0);
    this.binPowers.fill(0);
    this.ticks = this.gateBin = this.audibleCount = this.audiblePower = this.gatedCount = this.gatedPower = 0;
    this.momentaryLufs = this.shortTermLufs = this.integratedLufs = -Infinity;
    this.maxMomentaryLufs = this.maxShortTermLufs = -Infinity;
    this.startTick();
  }

  /** Takes `frames` frames from frame `offset` on. */
  process(audio: Channels, frames: number = audio[0]?.length, offset = 0): void {
    checkBuffer(audio, this.channels, frames, offset);
    for (let at = offset, end = offset + frames; at < end;) {
      const count = Math.min(end - at, this.framesToTick);
      for (let channel = 0; channel < audio.length; channel++) this.energy.add(audio[channel], channel, count, at);
      at += count;
      this.framesToTick -= count;
      if (this.framesToTick === 0) this.endTick();
    }
  }

  /** Ticks differ by a frame where the rate is no multiple of 100, so that they do not drift. */
  private startTick(): void {
    const tick = this.ticks % TICKS_PER_SECOND;
    const tickFrames = this.rateHz / TICKS_PER_SECOND;
    this.framesToTick = (Math.round((tick + 1) * tickFrames) - Math.round(tick * tickFrames)) | 0;
  }

  private endTick(): void {
    const { tickEnergies } = this;
    const newest = this.ticks % SHORT_TERM_TICKS;
    tickEnergies[newest] = this.energy.sum;
    this.energy.sum = 0;
    let momentary = 0;
    let shortTerm = 0;
    for (let age = 0; age < MOMENTARY_TICKS; age++)
      momentary += tickEnergies[(newest + SHORT_TERM_TICKS - age) % SHORT_TERM_TICKS];
    for (let tick = 0; tick < SHORT_TERM_TICKS; tick++) shortTerm += tickEnergies[tick];
    const tickFrames = this.rateHz / TICKS_PER_SECOND;
    this.momentaryPower = momentary / (MOMENTARY_TICKS * tickFrames);
    this.momentaryLufs = OFFSET_LU + 10 * Math.log10(this.momentaryPower);
    this.shortTermLufs = OFFSET_LU + 10 * Math.log10(shortTerm / (SHORT_TERM_TICKS * tickFrames));
    this.maxMomentaryLufs = Math.max(this.maxMomentaryLufs, this.momentaryLufs);
    this.maxShortTermLufs = Math.max(this.maxShortTermLufs, this.shortTermLufs);
    this.ticks++;
    const blockEnds = this.ticks >= MOMENTARY_TICKS && this.ticks % GATING_STEP_TICKS === 0;
    if (blockEnds && this.momentaryLufs > ABSOLUTE_GATE_LUFS) this.integrate();
    this.startTick();
  }

  private integrate(): void {
    const { binCounts, binPowers, momentaryPower: power } = this;
    const bin = Math.min(BINS - 1, (this.momentaryLufs - ABSOLUTE_GATE_LUFS) * BINS_PER_LU) | 0;
    binCounts[bin]++;
    binPowers[bin] += power;
    this.audibleCount++;
    this.audiblePower += power;
    const passes = bin >= this.gateBin ? 1 : 0;
    this.gatedCount += passes;
    this.gatedPower += passes * power;

    const gateLufs = OFFSET_LU + 10 * Math.log10(this.audiblePower / this.audibleCount) + RELATIVE_GATE_LU;
    const gateBin = Math.max(0, Math.min(BINS - 1, Math.round((gateLufs - ABSOLUTE_GATE_LUFS) * BINS_PER_LU))) | 0;
    const sign = gateBin < this.gateBin ? 1 : -1;
    for (let crossed = Math.min(gateBin, this.gateBin); crossed < Math.max(gateBin, this.gateBin); crossed++) {
      this.gatedCount += sign * binCounts[crossed];
      this.gatedPower += sign * binPowers[crossed];
    }
    this.gateBin = gateBin;
    this.integratedLufs = OFFSET_LU + 10 * Math.log10(this.gatedPower / this.gatedCount);
  }
}
