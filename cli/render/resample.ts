// Sample-rate conversion by a polyphase windowed sinc.
import { BLOCK_FRAMES, type Sound } from '../../codecs/types.ts';
import { lowpassTaps } from '../../dsp/blocks/window.ts';
import type { Format } from '../../dsp/chain/module.ts';
import type { Address } from '../../dsp/kernels/address.ts';
import { Arena, type Floats } from '../../dsp/kernels/arena.ts';

/** The response is flat up to this share of the lower Nyquist frequency, and has fallen by STOP_DB at that frequency. */
const PASSBAND = 0.92;
const STOP_DB = 135;
/** A ratio that needs more phases than this is interpolated between them, with an error under -125 dB. */
const MAX_PHASES = 2048;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

export const resampledFrames = (frames: number, fromHz: number, toHz: number): number =>
  Math.round((frames * toHz) / fromHz);

class Resampler {
  /** Output frame n lies at input frame n * down / up. */
  private readonly up: number;
  private readonly down: number;
  private readonly phases: number;
  private readonly tapCount: number;
  private readonly arena = new Arena();
  /** One row of taps for each phase, and one more for the first phase of the next frame. */
  private readonly rows: Floats;
  private readonly sums = this.arena.floats(2);
  private readonly windows: Floats[];
  private readonly output: Sound;
  /** Frames in the windows. They start with silence, so that the first output lies at the first input. */
  private filled: number;
  /** The next output's place in the windows, in steps of 1 / up. */
  private place = 0;

  constructor({ rateHz, channels }: Format, toHz: number) {
    this.up = toHz / gcd(rateHz, toHz);
    this.down = rateHz / gcd(rateHz, toHz);
    const band = Math.min(1, toHz / rateHz);
    const phases = (this.phases = Math.min(this.up, Math.ceil(MAX_PHASES * band)));
    // Kaiser's formulas for the window's length and shape.
    const tapCount = (this.tapCount = 8 * Math.ceil((STOP_DB - 8) / (2.285 * Math.PI * (1 - PASSBAND) * band) / 8));
    const prototype = lowpassTaps(
      tapCount * phases + 1,
      ((1 + PASSBAND) * band) / (4 * phases),
      0.1102 * (STOP_DB - 8.7),
    );
    this.rows = this.arena.floats((phases + 1) * tapCount);
    for (let phase = 0; phase <= phases; phase++) {
      for (let k = 0; k < tapCount; k++) this.rows[phase * tapCount + k] = phases * prototype[(k + 1) * phases - phase];
    }
    this.windows = Array.from({ length: channels }, () => this.arena.floats(tapCount + BLOCK_FRAMES));
    this.output = this.windows.map(() => new Float64Array(BLOCK_FRAMES));
    this.filled = tapCount / 2 - 1;
  }

  /** Gives all the output that this input completes. */
  *run(input: Sound): Generator<Sound> {
    for (let at = 0; at < input[0].length; at += BLOCK_FRAMES) {
      this.windows.forEach((window, channel) =>
        window.set(input[channel].subarray(at, at + BLOCK_FRAMES), this.filled),
      );
      this.filled += Math.min(BLOCK_FRAMES, input[0].length - at);
      for (let frames; (frames = Math.min(BLOCK_FRAMES, this.readyFrames())) > 0;) {
        this.windows.forEach((window, channel) => this.filter(window, this.output[channel], frames));
        this.place += frames * this.down;
        yield this.output.map((channel) => channel.subarray(0, frames));
      }
      const used = Math.floor(this.place / this.up);
      for (const window of this.windows) window.copyWithin(0, used, this.filled);
      this.filled -= used;
      this.place -= used * this.up;
    }
  }

  /** Enough silence to complete the output up to the end of the input. */
  tail(): Sound {
    return this.windows.map(() => new Float64Array(this.tapCount));
  }

  private readyFrames(): number {
    return Math.ceil(((this.filled - this.tapCount + 1) * this.up - this.place) / this.down);
  }

  private filter(window: Floats, to: Float64Array, frames: number): void {
    const { up, down, phases, tapCount, sums } = this;
    const { correlateStrided } = this.arena.kernels;
    const [windowAddress, rowsAddress, sumsAddress] = [window.byteOffset, this.rows.byteOffset, sums.byteOffset];
    for (let n = 0, place = this.place; n < frames; n++, place += down) {
      const frame = Math.floor(place / up);
      const position = ((place - frame * up) * phases) / up;
      const phase = Math.floor(position);
      const between = position - phase;
      correlateStrided(
        (rowsAddress + 4 * tapCount * phase) as Address,
        (windowAddress + 4 * frame) as Address,
        tapCount,
        sumsAddress,
        between > 0 ? 2 : 1,
        tapCount,
      );
      to[n] = sums[0] + between * (sums[1] - sums[0]);
    }
  }
}

/** Audio at another whole-numbered rate, in time with the input and of the same duration. */
export async function* resample(
  blocks: AsyncIterable<Sound> | Iterable<Sound>,
  format: Format,
  toHz: number,
): AsyncGenerator<Sound> {
  if (toHz === format.rateHz) {
    yield* blocks;
    return;
  }
  const resampler = new Resampler(format, toHz);
  let inputFrames = 0;
  let outputFrames = 0;
  function* convert(block: Sound): Generator<Sound> {
    for (const sound of resampler.run(block)) {
      const frames = Math.min(sound[0].length, resampledFrames(inputFrames, format.rateHz, toHz) - outputFrames);
      outputFrames += frames;
      yield sound.map((channel) => channel.subarray(0, frames));
    }
  }
  for await (const block of blocks) {
    inputFrames += block[0].length;
    yield* convert(block);
  }
  yield* convert(resampler.tail());
}
