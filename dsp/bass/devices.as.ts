// The nonlinear devices. Each is level-independent: twice the input gives twice the output.
import * as CHOICE from '../parameters/choices.generated.ts';
import { GeneratorSetup, SILENCE } from './generator.as.ts';

export interface Device {
  reset(): void;
  /** Works in place. */
  process(samples: Float64Array): void;
}

/** Larsen and Aarts 2002, section 2.2. It makes even harmonics only. */
class Rectifier implements Device {
  reset(): void {
    // It has no memory.
  }

  process(samples: Float64Array): void {
    for (let n = 0; n < samples.length; n++) samples[n] = abs(samples[n]);
  }
}

/**
 * Larsen and Aarts 2002, section 2.3: the integral of |x| since the last rising zero crossing. Its twin starts again at
 * the falling ones; their sum has the even harmonics, and their difference the odd ones. Time is counted in radians of
 * half the cutoff, so the rate does not matter. FIL1 passes no constant, so the integral is bounded.
 */
export class Integrator implements Device {
  private previous: f64 = 0;
  private sinceRise: f64 = 0;
  private sinceFall: f64 = 0;
  /** The output is a frame late, so that a step can be spread over the frames on both sides of it. */
  private pending: f64 = 0;

  constructor(private readonly setup: GeneratorSetup) {}

  reset(): void {
    this.previous = this.sinceRise = this.sinceFall = this.pending = 0;
  }

  process(samples: Float64Array): void {
    const controls = this.setup.controls;
    const scale = (Math.PI * controls.cutoffHz) / this.setup.rateHz / 4;
    const riseGain = scale * (controls.evenGain + controls.oddGain);
    const fallGain = scale * (controls.evenGain - controls.oddGain);
    let previous = this.previous;
    let sinceRise = this.sinceRise;
    let sinceFall = this.sinceFall;
    let pending = this.pending;
    for (let n = 0; n < samples.length; n++) {
      const x = samples[n];
      const negative = x < 0;
      const wasNegative = previous < 0;
      let area = abs(previous + x);
      let correction = 0.0;
      if (negative !== wasNegative) {
        // The step falls between two frames. Rounding it to one of them would alias.
        const after = x / (x - previous);
        const before = 1 - after;
        sinceRise += before * abs(previous);
        sinceFall += before * abs(previous);
        const step = negative ? fallGain * sinceFall : riseGain * sinceRise;
        if (negative) sinceFall = 0;
        else sinceRise = 0;
        area = after * abs(x);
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
class Curve implements Device {
  private peak: f64 = 0;
  private heldFrames: i32 = 0;

  constructor(
    private readonly setup: GeneratorSetup,
    private readonly atsr: boolean,
  ) {}

  reset(): void {
    this.peak = SILENCE;
    this.heldFrames = 0;
  }

  process(samples: Float64Array): void {
    // The peak is held for half the longest period, so that it stands still on a steady note.
    const holdFrames = this.setup.rateHz / (2 * this.setup.controls.lowestHz);
    const release = 1 - 1000 / (PEAK_RELEASE_MS * this.setup.rateHz);
    let peak = this.peak;
    for (let n = 0; n < samples.length; n++) {
      const size = abs(samples[n]);
      if (size > 0.99 * peak) this.heldFrames = 0;
      else if (this.heldFrames < holdFrames) this.heldFrames++;
      else peak *= release;
      peak = max(peak, max(size, SILENCE));
      samples[n] = peak * this.shape(samples[n] / peak);
    }
    this.peak = peak;
  }

  private shape(x: f64): f64 {
    const oddGain = this.setup.controls.oddGain;
    const evenGain = this.setup.controls.evenGain;
    if (this.atsr) return 2.5 * (oddGain * Math.atan(0.9 * x) + evenGain * (Math.sqrt(1 - 0.81 * x * x) - 1));
    const rising = Math.exp(x);
    const parts = oddGain * (rising - 1 / rising) + evenGain * (2 - rising - 1 / rising);
    return (parts * Math.E) / (2 * (Math.E - 1));
  }
}

/** Adaptive bass takes deep notes alone, so it needs their high harmonics. */
const ADAPTIVE_PASSES = 4;

/** Curves in series. A smooth curve makes few harmonics of a pure note, and each pass multiplies their orders. */
class Passes implements Device {
  private readonly curves: Curve[] = [];

  constructor(setup: GeneratorSetup, atsr: boolean) {
    const count = setup.controls.adaptive ? ADAPTIVE_PASSES : 1;
    for (let pass = 0; pass < count; pass++) this.curves.push(new Curve(setup, atsr));
  }

  reset(): void {
    for (let pass = 0; pass < this.curves.length; pass++) this.curves[pass].reset();
  }

  process(samples: Float64Array): void {
    for (let pass = 0; pass < this.curves.length; pass++) this.curves[pass].process(samples);
  }
}

/** For a choice of `bass.generator`. */
export function createDevice(setup: GeneratorSetup, generator: i32): Device {
  if (generator === CHOICE.bassGeneratorIntegrator) return new Integrator(setup);
  if (generator === CHOICE.bassGeneratorRectifier) return new Rectifier();
  return new Passes(setup, generator === CHOICE.bassGeneratorAtsr);
}
