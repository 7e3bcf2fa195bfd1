import { gainToDb } from '../blocks/maths.ts';
import { RealFft } from '../blocks/fft.ts';
import { hann } from '../blocks/window.ts';
import { Arena } from '../kernels/arena.ts';
import { LOWEST_HZ, pointHz, POINTS_PER_OCTAVE, shownDb } from './scale.ts';
import type { TapReader } from './tap-reader.ts';

/** Fine enough to resolve the harmonics of the lowest notes. */
const BIN_HZ = 6;
/** A band is a twelfth of an octave wide at half its height, but never narrower than the window's main lobe. */
const BAND_SHARE = 2 ** (1 / 12) - 1;
const MIN_BAND_BINS = 2.5;
const RISE_MS = 25;
const FALL_MS = 170;
const LEVEL_MS = 300;

let arena: Arena | undefined;
/** An arena never frees memory, so each size is made once, however often an editor opens. */
const transforms = new Map<number, { fft: RealFft; window: Float64Array }>();

function transformFor(rateHz: number): { fft: RealFft; window: Float64Array } {
  const size = 2 ** Math.round(Math.log2(rateHz / BIN_HZ));
  const transform = transforms.get(size) ?? { fft: new RealFft((arena ??= new Arena()), size), window: hann(size) };
  transforms.set(size, transform);
  return transform;
}

/** For each point under half the rate, the bins that its band takes in and their weights. */
function bandsFor(rateHz: number, size: number): { firstBin: number; weights: Float64Array }[] {
  const points = Math.floor(POINTS_PER_OCTAVE * Math.log2(rateHz / 2 / LOWEST_HZ)) + 1;
  return Array.from({ length: points }, (_, point) => {
    const centre = (pointHz(point) * size) / rateHz;
    const reach = Math.max(MIN_BAND_BINS, centre * BAND_SHARE);
    const firstBin = Math.max(0, Math.ceil(centre - reach));
    const length = Math.min(size / 2, Math.floor(centre + reach)) - firstBin + 1;
    const weight = (bin: number): number => Math.cos(((Math.PI / 2) * (bin - centre)) / reach) ** 2;
    return { firstBin, weights: Float64Array.from({ length }, (_, n) => weight(firstBin + n)) };
  });
}

/**
 * The power of some tracks of a tap, in bands of constant relative width: a full-scale sine reads within 1 dB of 0, and
 * pink noise is level. It is the mean of the tracks' powers, so audio that is out of phase still shows.
 */
export class DisplaySpectrum {
  private readonly tracks: readonly number[];
  private readonly transform: ReturnType<typeof transformFor>;
  private readonly bands: ReturnType<typeof bandsFor>;
  private readonly binPower: Float64Array;
  private readonly amplitudes: Float64Array;
  private readonly meanBinPower: Float64Array;
  private readonly binHz: number;

  constructor(rateHz: number, tracks: readonly number[]) {
    this.tracks = tracks;
    this.transform = transformFor(rateHz);
    this.bands = bandsFor(rateHz, this.transform.fft.size);
    this.binPower = new Float64Array(this.transform.fft.re.length);
    this.meanBinPower = this.binPower.slice();
    this.binHz = rateHz / this.transform.fft.size;
    this.amplitudes = new Float64Array(this.bands.length);
  }

  /** The level in dB at each `pointHz`, smoothed over time. Without a reader the signal has stopped. */
  update(reader: TapReader | undefined, elapsedMs: number): number[] {
    const { binPower, meanBinPower, amplitudes } = this;
    binPower.fill(0);
    if (reader) for (const track of this.tracks) this.addTrack(reader, track);
    const follow = 1 - Math.exp(-elapsedMs / LEVEL_MS);
    for (let bin = 0; bin < binPower.length; bin++) meanBinPower[bin] += follow * (binPower[bin] - meanBinPower[bin]);
    const rise = 1 - Math.exp(-elapsedMs / RISE_MS);
    const fall = 1 - Math.exp(-elapsedMs / FALL_MS);
    return this.bands.map(({ firstBin, weights }, point) => {
      let power = 0;
      for (let n = 0; n < weights.length; n++) power += weights[n] * binPower[firstBin + n];
      const change = Math.sqrt(power) - amplitudes[point];
      amplitudes[point] += change * (change > 0 ? rise : fall);
      return shownDb(gainToDb(amplitudes[point]));
    });
  }

  /** The level in dB of all that lies under a frequency, as of the last update. */
  levelBelow(hz: number): number {
    const bins = this.meanBinPower.subarray(0, Math.ceil(hz / this.binHz));
    return shownDb(10 * Math.log10(bins.reduce((sum, power) => sum + power, 0)));
  }

  private addTrack(reader: TapReader, track: number): void {
    const { fft, window } = this.transform;
    const { time, re, im, size } = fft;
    reader.read(track, time);
    for (let n = 0; n < size; n++) time[n] *= window[n];
    fft.forward();
    // Under a Hann window a unit sine puts 3 size² / 32 into the bins up to half the rate.
    const scale = 32 / (3 * size * size * this.tracks.length);
    for (let bin = 0; bin < re.length; bin++) this.binPower[bin] += scale * (re[bin] ** 2 + im[bin] ** 2);
  }
}
