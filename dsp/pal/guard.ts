// The last step of the drive signal: a high-pass that removes whatever the sidebands, their aliases and changes of
// settings have put in the audible band.
import { Fir } from '../blocks/fir.ts';
import { PassFilter } from '../blocks/iir.ts';
import { elliptic } from '../blocks/prototypes.ts';
import { lowpassTaps } from '../blocks/window.ts';
import type { Setup } from '../chain/module.ts';
import type { Doubles, Floats } from '../kernels/arena.ts';
import { HEARING_HZ, LOWEST_SIDEBAND_HZ } from './carrier.ts';

/** For one channel: fill `input`, then `run`. */
export interface Guard {
  readonly latencyFrames: number;
  readonly input: Floats;
  reset(): void;
  run(output: Doubles): void;
}

/** Kaiser's window and length for 80 dB. */
const BETA = 7.9;
const HALF_CYCLES = 2.55;
const CAUSAL = elliptic(10, 0.01, 80);

/** Linear in phase, so that it leaves the envelope as it is. */
export class LinearGuard implements Guard {
  readonly latencyFrames: number;
  readonly input: Floats;
  private readonly filter: Fir;

  constructor({ rateHz, quantumFrames, arena }: Setup) {
    const half = Math.ceil((HALF_CYCLES * rateHz) / (LOWEST_SIDEBAND_HZ - HEARING_HZ));
    const lowpass = lowpassTaps(2 * half + 1, (HEARING_HZ + LOWEST_SIDEBAND_HZ) / 2 / rateHz, BETA);
    const highpass = lowpass.map((tap, n) => Number(n === half) - tap);
    this.latencyFrames = half;
    this.filter = new Fir(arena, highpass, quantumFrames);
    this.input = this.filter.input;
  }

  reset(): void {
    this.filter.reset();
  }

  run(output: Doubles): void {
    this.filter.run();
    output.set(this.filter.output);
  }
}

export class CausalGuard implements Guard {
  readonly latencyFrames = 0;
  readonly input: Floats;
  private readonly filter: PassFilter;

  constructor({ rateHz, quantumFrames, arena }: Setup) {
    this.input = arena.floats(quantumFrames);
    this.filter = new PassFilter(arena, 'highpass', CAUSAL, rateHz, 1);
    this.filter.cutoffHz = LOWEST_SIDEBAND_HZ;
    this.filter.design();
  }

  reset(): void {
    this.filter.reset();
  }

  run(output: Doubles): void {
    output.set(this.input);
    this.filter.process(output, output, 0);
  }
}
