import { bitsOf, isFloat, type SampleFormat, type Samples, type Sound } from './types.ts';

/**
 * Interleaves audio and rounds it to a sample format. At 16 bits and under it adds TPDF dither, from the first sample
 * that the format cannot hold exactly: audio that nothing changed comes back bit for bit.
 */
export class Quantiser {
  /** How many samples lay beyond full scale in an integer format, and the largest of them. */
  clippedSamples = 0;
  clippedPeak = 0;
  private readonly format: SampleFormat;
  private samples: Samples = new Int32Array(0);
  /** The state of a xorshift generator; 0 until dither starts. */
  private noise = 0;

  constructor(format: SampleFormat) {
    this.format = format;
  }

  get dithered(): boolean {
    return this.noise !== 0;
  }

  /** The result is valid until the next call. */
  run(sound: Sound): Samples {
    const { format } = this;
    const length = sound.length * sound[0].length;
    if (this.samples.length < length) {
      this.samples = new (format === 'f32' ? Float32Array : format === 'f64' ? Float64Array : Int32Array)(length);
    }
    if (isFloat(format)) interleave(sound, this.samples);
    else this.round(sound);
    return this.samples.subarray(0, length);
  }

  private round(sound: Sound): void {
    const { samples } = this;
    const fullScale = 2 ** (bitsOf(this.format) - 1);
    const mayDither = bitsOf(this.format) <= 16;
    let { noise } = this;
    for (let n = 0, at = 0; n < sound[0].length; n++) {
      for (let channel = 0; channel < sound.length; channel++) {
        let value = sound[channel][n] * fullScale;
        if (Math.abs(value) > fullScale) {
          this.clippedSamples++;
          this.clippedPeak = Math.max(this.clippedPeak, Math.abs(value) / fullScale);
        }
        // Seeding from the audio makes a render repeatable, yet gives two stems different noise.
        if (noise === 0 && mayDither && value !== Math.floor(value))
          noise = Math.imul(value * 2 ** 30 + at, 0x9e3779b1) | 1;
        if (noise !== 0) {
          noise ^= noise << 13;
          noise ^= noise >>> 17;
          noise ^= noise << 5;
          value += ((noise >>> 16) - (noise & 0xffff)) / 65536;
        }
        samples[at++] = Math.max(-fullScale, Math.min(fullScale - 1, Math.floor(value + 0.5)));
      }
    }
    this.noise = noise;
  }
}

function interleave(sound: Sound, to: Samples): void {
  if (sound.length === 1) return to.set(sound[0]);
  const [left, right] = sound;
  for (let n = 0; n < left.length; n++) {
    to[2 * n] = left[n];
    to[2 * n + 1] = right[n];
  }
}
