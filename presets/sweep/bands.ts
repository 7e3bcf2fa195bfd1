// The spectrum of an impulse response through a window of a few cycles at each frequency, which keeps the direct sound
// and leaves out the room's later reflections.

export const BANDS_PER_OCTAVE = 24;
const LOWEST_HZ = 20;
const OCTAVES = 10;
/** The window is flat over the first half of its reach to each side of the direct sound, and then tapers. */
const REACH_CYCLES = 3;
const [MIN_REACH_SECONDS, MAX_REACH_SECONDS] = [0.002, 0.15];

/** A power for each band, from 20 Hz up. */
export type Powers = readonly number[];

export const bandHz = (band: number): number => LOWEST_HZ * 2 ** (band / BANDS_PER_OCTAVE);
export const bandAt = (hz: number): number => Math.round(BANDS_PER_OCTAVE * Math.log2(hz / LOWEST_HZ));

/** The mean over so many octaves around each band. */
export function smoothPowers(powers: Powers, octaves: number): number[] {
  const reach = Math.round((octaves * BANDS_PER_OCTAVE) / 2);
  return powers.map((_, band) => {
    const part = powers.slice(Math.max(0, band - reach), band + reach + 1);
    return part.reduce((sum, power) => sum + power) / part.length;
  });
}

export class Bands {
  /** For each band that the rate can hold: the window times a cosine and a sine, from its centre outwards. */
  private readonly kernels: { cosine: Float32Array; sine: Float32Array }[] = [];

  constructor(rateHz: number) {
    for (let band = 0; band <= OCTAVES * BANDS_PER_OCTAVE && bandHz(band) < 0.465 * rateHz; band++) {
      const hz = bandHz(band);
      const reach = rateHz * Math.min(MAX_REACH_SECONDS, Math.max(MIN_REACH_SECONDS, REACH_CYCLES / hz));
      const window = new Float32Array(Math.ceil(reach)).map((_, n) =>
        2 * n < reach ? 1 : Math.sin((Math.PI * n) / reach) ** 2,
      );
      const times = (wave: (angle: number) => number): Float32Array =>
        window.map((weight, n) => weight * wave((2 * Math.PI * hz * n) / rateHz));
      this.kernels.push({ cosine: times(Math.cos), sine: times(Math.sin) });
    }
  }

  /** A value for each band. */
  map<Value>(at: (band: number) => Value): Value[] {
    return this.kernels.map((_, band) => at(band));
  }

  /** The power in a band of what arrives at sample `centre`. The response is circular, and a power of two long. */
  power(response: Float32Array, centre: number, band: number): number {
    const { cosine, sine } = this.kernels[band];
    const mask = response.length - 1;
    let [re, im] = [response[centre & mask], 0];
    for (let n = 1; n < cosine.length; n++) {
      const after = response[(centre + n) & mask];
      const before = response[(centre - n) & mask];
      re += cosine[n] * (after + before);
      im += sine[n] * (after - before);
    }
    return re * re + im * im;
  }
}
