// A window long enough to tell two bass notes apart smears a kick. These give each partial the amplitude of the moment.
import { PassFilter } from '../../blocks/iir.ts';
import { butterworth } from '../../blocks/prototypes.ts';
import { SILENCE, type GeneratorSetup } from '../generator.ts';
import type { Spectrum } from './spectrum.ts';
import type { Tracker } from './tracker.ts';

export interface Envelope {
  reset(): void;
  /** Sees every block of the input. */
  write(input: Float32Array): void;
  /** Sets each partial's `amplitude`, once the tracker has moved on. */
  update(): void;
}

/** A partial's claim to the rest of the spectrum halves this far from it. */
const CLAIM_HZ = 25;

/**
 * With look-ahead. The bins of a spectrum add up to the analytic signal in the middle of the window, however fast it
 * changes. So each partial takes its share of what the tracker left over, which on steady notes is nothing.
 */
export class CentredEnvelope implements Envelope {
  private readonly spectrum: Spectrum;
  private readonly tracker: Tracker;
  private readonly sharedRe: Float64Array;
  private readonly sharedIm: Float64Array;

  constructor(spectrum: Spectrum, tracker: Tracker) {
    this.spectrum = spectrum;
    this.tracker = tracker;
    this.sharedRe = new Float64Array(spectrum.size / 2);
    this.sharedIm = new Float64Array(spectrum.size / 2);
  }

  reset(): void {
    // It has no memory.
  }

  write(): void {
    // The spectrum has all that it needs.
  }

  update(): void {
    const { sharedRe, sharedIm } = this;
    const { partials, count, restRe, restIm } = this.tracker;
    const { weights, topBin, binHz, halfWindowFrames, size } = this.spectrum;
    const width = (CLAIM_HZ / binHz) * (CLAIM_HZ / binHz);
    for (let bin = 1; bin < topBin; bin++) sharedRe[bin] = SILENCE * SILENCE * SILENCE;
    for (let index = 0; index < count; index++) {
      const { bin: centre, power, present } = partials[index];
      if (!present) continue;
      for (let bin = 1; bin < topBin; bin++) sharedRe[bin] += power / (width + (bin - centre) * (bin - centre));
    }
    for (let bin = 1; bin < topBin; bin++) {
      const scale = (weights[bin] * halfWindowFrames) / (size * sharedRe[bin]);
      sharedRe[bin] = scale * restRe[bin];
      sharedIm[bin] = scale * restIm[bin];
    }
    for (let index = 0; index < count; index++) {
      const partial = partials[index];
      const { bin: centre, power } = partial;
      let re = partial.re * partial.weight;
      let im = partial.im * partial.weight;
      for (let bin = 1; bin < topBin; bin++) {
        const claim = power / (width + (bin - centre) * (bin - centre));
        re += claim * sharedRe[bin];
        im += claim * sharedIm[bin];
      }
      partial.amplitude = Math.sqrt(re * re + im * im);
    }
  }
}

const POINTS = 16;
const SPAN_MS = 16;
const MOST_GAIN = 100;
/** Both powers get this much of the partials' mean power, so that the trough of a beat does not upset their ratio. */
const FLOOR = 0.05;
const LOWPASS = butterworth(4);

/**
 * Without look-ahead. The partials are run on to the present, and scaled to the power that the bass has had in the last
 * few milliseconds. On steady notes they foretell it, beats and all, and the scale is 1.
 */
export class CausalEnvelope implements Envelope {
  private readonly setup: GeneratorSetup;
  private readonly spectrum: Spectrum;
  private readonly tracker: Tracker;
  private readonly lowpass: PassFilter;
  private readonly block: Float64Array;
  private readonly ring: Float64Array;
  private readonly strideFrames: number;
  /** The newest point first. */
  private readonly foretold = new Float64Array(POINTS);
  private readonly taper = Float64Array.from(
    { length: POINTS },
    (_, n) => (2 / POINTS) * Math.sin((Math.PI * (n + 0.5)) / POINTS) ** 2,
  );
  private position = 0;
  private meanPower = 0;

  constructor(setup: GeneratorSetup, spectrum: Spectrum, tracker: Tracker) {
    this.setup = setup;
    this.spectrum = spectrum;
    this.tracker = tracker;
    this.lowpass = new PassFilter('lowpass', LOWPASS, setup.rateHz, 1);
    this.block = new Float64Array(setup.frames);
    this.strideFrames = Math.round((SPAN_MS * setup.rateHz) / 1000 / POINTS);
    this.ring = new Float64Array(setup.frames * Math.ceil((POINTS * this.strideFrames) / setup.frames));
  }

  reset(): void {
    this.lowpass.reset();
    this.ring.fill(0);
  }

  write(input: Float32Array): void {
    const { block, lowpass } = this;
    if (lowpass.cutoffHz !== this.setup.controls.cutoffHz) {
      lowpass.cutoffHz = this.setup.controls.cutoffHz;
      lowpass.design();
    }
    for (let n = 0; n < block.length; n++) block[n] = input[n];
    lowpass.process(block, block, 0);
    this.ring.set(block, this.position);
    this.position = (this.position + block.length) % this.ring.length;
  }

  update(): void {
    const { ring, foretold, taper } = this;
    const { partials, count } = this.tracker;
    foretold.fill(0);
    this.meanPower = 0;
    for (let index = 0; index < count; index++) if (partials[index].present) this.foretell(index);
    let actual = FLOOR * this.meanPower;
    let expected = actual + SILENCE * SILENCE;
    for (let point = 0; point < POINTS; point++) {
      const sample = ring[(this.position + ring.length - 1 - point * this.strideFrames) % ring.length];
      actual += taper[point] * sample * sample;
      expected += taper[point] * foretold[point] * foretold[point];
    }
    const gain = Math.min(MOST_GAIN, Math.sqrt(actual / expected));
    for (let index = 0; index < count; index++) partials[index].amplitude = gain * Math.sqrt(partials[index].power);
  }

  /** Adds a partial, as it comes out of the low-pass, to the foretold points. */
  private foretell(index: number): void {
    const partial = this.tracker.partials[index];
    const { size, halfWindowFrames } = this.spectrum;
    const speed = (2 * Math.PI * partial.bin) / size;
    const x = Math.tan(speed / 2) / Math.tan((Math.PI * this.lowpass.cutoffHz) / this.setup.rateHz);
    // The Butterworth polynomial of order 4 at s = jx.
    const divisorRe = 1 - x * x * (2 + Math.SQRT2 - x * x);
    const divisorIm = 2.613126 * x * (1 - x * x);
    const power = (partial.re * partial.re + partial.im * partial.im) / (divisorRe * divisorRe + divisorIm * divisorIm);
    const phase =
      Math.atan2(partial.im * divisorRe - partial.re * divisorIm, partial.re * divisorRe + partial.im * divisorIm) +
      speed * (halfWindowFrames - 1);
    const step = speed * this.strideFrames;
    const twiceCos = 2 * Math.cos(step);
    let later = Math.sqrt(power) * Math.cos(phase + step);
    let value = Math.sqrt(power) * Math.cos(phase);
    for (let point = 0; point < POINTS; point++) {
      this.foretold[point] += value;
      const earlier = twiceCos * value - later;
      later = value;
      value = earlier;
    }
    this.meanPower += power / 2;
  }
}
