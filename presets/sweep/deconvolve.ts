// From a recorded sweep to the impulse response, by regularised division of the spectra.
import { RealFft } from '../../dsp/blocks/fft.ts';
import { lowpassTaps } from '../../dsp/blocks/window.ts';
import { Arena } from '../../dsp/kernels/arena.ts';
import { energyPerHz, sweep } from './signal.ts';

/** One channel of a recording. */
export interface Signal {
  readonly rateHz: number;
  readonly samples: Float32Array;
}

/** Against the sweep's own energy. It keeps the noise beyond the sweep's ends from being amplified. */
const REGULARISATION = 1e-3;

/** The signal at the lowest whole fraction of its rate that is at least `leastHz`. A longer filter keeps more treble. */
export function decimate(signal: Signal, leastHz: number, tapsPerFactor: number): Signal {
  const { rateHz, samples } = signal;
  const factor = Math.floor(rateHz / leastHz);
  if (factor < 2) return signal;
  const reach = (tapsPerFactor * factor) >> 1;
  const taps = lowpassTaps(2 * reach + 1, 0.5 / factor, 7);
  const output = new Float32Array(Math.floor(samples.length / factor));
  for (let n = 0; n < output.length; n++) {
    const first = n * factor - reach;
    const end = Math.min(taps.length, samples.length - first);
    let sum = 0;
    for (let k = Math.max(0, -first); k < end; k++) sum += taps[k] * samples[first + k];
    output[n] = sum;
  }
  return { rateHz: rateHz / factor, samples: output };
}

/** Setting one up takes longer than all the transforms of a take. */
let kept: RealFft | undefined;
const fftOf = (size: number): RealFft => (kept = kept?.size === size ? kept : new RealFft(new Arena(), size));

/** Deconvolves stretches of `size` samples, circularly. A full-scale sweep at the stretch's start gives a unit impulse. */
export class Deconvolver {
  readonly size: number;
  private readonly fft: RealFft;
  private readonly re: Float32Array;
  private readonly im: Float32Array;

  /** `weight` shapes the result's spectrum. */
  constructor(rateHz: number, leastSeconds: number, weight: (hz: number) => number = () => 1) {
    this.size = 2 ** Math.max(18, Math.ceil(Math.log2(leastSeconds * rateHz)));
    this.fft = fftOf(this.size);
    const { time, re, im } = this.fft;
    time.fill(0).set(sweep(rateHz));
    this.fft.forward();
    const scales = re.map((_, bin) => {
      const hz = (bin * rateHz) / this.size;
      const floor = REGULARISATION * rateHz ** 2 * energyPerHz(hz);
      return (weight(hz) * (1 + REGULARISATION)) / (re[bin] ** 2 + im[bin] ** 2 + floor);
    });
    this.re = re.map((value, bin) => value * scales[bin]);
    this.im = im.map((value, bin) => -value * scales[bin]);
  }

  /** The stretch from `start`, which may reach beyond either end of the recording. */
  run(samples: Float32Array, start: number): Float32Array {
    const { time, re, im } = this.fft;
    time.fill(0).set(samples.subarray(Math.max(0, start), Math.max(0, start + this.size)), Math.max(0, -start));
    this.fft.forward();
    for (let bin = 0; bin < re.length; bin++) {
      const real = re[bin] * this.re[bin] - im[bin] * this.im[bin];
      im[bin] = re[bin] * this.im[bin] + im[bin] * this.re[bin];
      re[bin] = real;
    }
    this.fft.inverse();
    return time.slice();
  }
}
