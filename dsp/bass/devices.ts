// The nonlinear devices. Each is level-independent: twice the input gives twice the output.
import { SILENCE, type GeneratorSetup } from './generator.ts';
import type { Controls } from './controls.ts';

export interface Device {
  reset(): void;
  /** Works in place. */
  process(samples: Float64Array): void;
}

/** Larsen and Aarts 2002, section 2.2. It makes even harmonics only. */
export class Rectifier implements Device {
  reset(): void {
    // It has no memory.
  }

  process(samples: Float64Array): void {
    for (let n = 0; n < samples.length; n++) samples[n] = Math.abs(samples[n]);
  }
}

/**
 * Larsen and Aarts 2002, section 2.3: the integral of |x| since the last rising zero crossing. Its twin starts again at
 * the falling ones; their sum has the even harmonics, and their difference the odd ones. Time is counted in radians of
 * half the cutoff, so the rate does not matter. FIL1 passes no constant, so the integral is bounded.
 */
export class Integrator implements Device {
  private readonly controls: Controls;
  private readonly rateHz: number;
  private previous = 0;
  private sinceRise = 0;
  private sinceFall = 0;
  /** The output is a frame late, so that a step can be spread over the frames on both sides of it. */
  private pending = 0;

  constructor({ controls, rateHz }: GeneratorSetup) {
    this.controls = controls;
    this.rateHz = rateHz;
  }

  reset(): void {
    this.previous = this.sinceRise = this.sinceFall = this.pending = 0;
  }

  process(samples: Float64Array): void {
    const { cutoffHz, evenGain, oddGain } = this.controls;
    const scale = (Math.PI * cutoffHz) / this.rateHz / 4;
    const riseGain = scale * (evenGain + oddGain);
    const fallGain = scale * (evenGain - oddGain);
    let { previous, sinceRise, sinceFall, pending } = this;
    for (let n = 0; n < samples.length; n++) {
      const x = samples[n];
      let area = Math.abs(previous + x);
      let correction = 0;
      if (x < 0 !== previous < 0) {
        // The step falls between two frames. Rounding it to one of them would alias.
        const after = x / (x - previous);
        const before = 1 - after;
        sinceRise += before * Math.abs(previous);
        sinceFall += before * Math.abs(previous);
        const step = x < 0 ? fallGain * sinceFall : riseGain * sinceRise;
        if (x < 0) sinceFall = 0;
        else sinceRise = 0;
        area = after * Math.abs(x);
        pending -= 0.5 * step * after * after;
        correction = 0.5 * step * before * before;
      }
      sinceRise += area;
      sinceFall += area;
      samples[n] = pending;
      pending = riseGain * sinceRise + fallGain * sinceFall + correction;
      previous = x;
    }
    this.previous = previous;
    this.sinceRise = sinceRise;
    this.sinceFall = sinceFall;
    this.pending = pending;
  }
}

const PEAK_RELEASE_MS = 50;

/**
 * Shi, Mu and Gan 2013, equations 9 (ATSR) and 10 (EXP2), each split into its odd and its even part. They hold for -1 to
 * 1, so the input is divided by its peak and the output multiplied by it.
 */
export class Curve implements Device {
  private readonly controls: Controls;
  private readonly atsr: boolean;
  private readonly rateHz: number;
  private peak = 0;
  private heldFrames = 0;

  constructor({ controls, rateHz }: GeneratorSetup, name: 'atsr' | 'exp2') {
    this.controls = controls;
    this.atsr = name === 'atsr';
    this.rateHz = rateHz;
  }

  reset(): void {
    this.peak = SILENCE;
    this.heldFrames = 0;
  }

  process(samples: Float64Array): void {
    const { evenGain, oddGain, lowestHz } = this.controls;
    // The peak is held for half the longest period, so that it stands still on a steady note.
    const holdFrames = this.rateHz / (2 * lowestHz);
    const release = 1 - 1000 / (PEAK_RELEASE_MS * this.rateHz);
    let { peak, heldFrames } = this;
    for (let n = 0; n < samples.length; n++) {
      const size = Math.abs(samples[n]);
      if (size > 0.99 * peak) heldFrames = 0;
      else if (heldFrames < holdFrames) heldFrames++;
      else peak *= release;
      peak = Math.max(peak, size, SILENCE);
      const x = samples[n] / peak;
      if (this.atsr) {
        samples[n] = 2.5 * peak * (oddGain * Math.atan(0.9 * x) + evenGain * (Math.sqrt(1 - 0.81 * x * x) - 1));
      } else {
        const rising = Math.exp(x);
        const parts = oddGain * (rising - 1 / rising) + evenGain * (2 - rising - 1 / rising);
        samples[n] = (peak * parts * Math.E) / (2 * (Math.E - 1));
      }
    }
    this.peak = peak;
    this.heldFrames = heldFrames;
  }
}

/** Devices in series. A smooth curve makes few harmonics of a pure note, and each pass multiplies their orders. */
export class Passes implements Device {
  private readonly devices: readonly Device[];

  constructor(count: number, create: () => Device) {
    this.devices = Array.from({ length: count }, create);
  }

  reset(): void {
    for (let pass = 0; pass < this.devices.length; pass++) this.devices[pass].reset();
  }

  process(samples: Float64Array): void {
    for (let pass = 0; pass < this.devices.length; pass++) this.devices[pass].process(samples);
  }
}
