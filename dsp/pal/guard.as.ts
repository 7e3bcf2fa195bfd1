// The last step of the drive signal: a high-pass that removes whatever the sidebands, their aliases and changes of
// settings have put in the audible band.
import { Fir } from '../blocks/fir.as.ts';
import { PassFilter } from '../blocks/iir.as.ts';
import { elliptic } from '../blocks/prototypes.as.ts';
import { lowpassTaps } from '../blocks/window.ts';
import { Setup } from '../chain/processor.as.ts';
import { Floats, floats } from '../kernels/arrays.as.ts';
import { toDoubles } from '../kernels/floats.as.ts';
import { HEARING_HZ, LOWEST_SIDEBAND_HZ } from './carrier.ts';

/** For one channel: fill `input`, then `run`. */
export interface Guard {
  readonly latencyFrames: i32;
  readonly input: Floats;
  reset(): void;
  run(output: Float64Array): void;
}

/** Kaiser's window and length for 80 dB. */
const BETA = 7.9;
const HALF_CYCLES = 2.55;

/** Linear in phase, so that it leaves the envelope as it is. */
class LinearGuard implements Guard {
  readonly latencyFrames: i32;
  readonly input: Floats;
  private readonly filter: Fir;

  constructor(setup: Setup) {
    const half = i32(ceil((HALF_CYCLES * setup.rateHz) / (LOWEST_SIDEBAND_HZ - HEARING_HZ)));
    const taps = lowpassTaps(2 * half + 1, (HEARING_HZ + LOWEST_SIDEBAND_HZ) / 2 / setup.rateHz, BETA);
    for (let n = 0; n < taps.length; n++) taps[n] = (n === half ? 1 : 0) - taps[n];
    this.latencyFrames = half;
    this.filter = new Fir(taps, setup.quantumFrames);
    this.input = this.filter.input;
  }

  reset(): void {
    this.filter.reset();
  }

  run(output: Float64Array): void {
    this.filter.run();
    toDoubles(this.filter.output, output);
  }
}

class CausalGuard implements Guard {
  readonly latencyFrames: i32 = 0;
  readonly input: Floats;
  private readonly filter: PassFilter;

  constructor(setup: Setup) {
    this.input = floats(setup.quantumFrames);
    this.filter = new PassFilter(elliptic(10, 0.01, 80), setup.rateHz, 1);
    this.filter.setHighpass(LOWEST_SIDEBAND_HZ);
  }

  reset(): void {
    this.filter.reset();
  }

  run(output: Float64Array): void {
    toDoubles(this.input, output);
    this.filter.process(output, output);
  }
}

export function createGuard(setup: Setup): Guard {
  if (setup.lowLatency) return new CausalGuard(setup);
  return new LinearGuard(setup);
}
