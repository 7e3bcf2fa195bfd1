import type { Sound } from '../../codecs/types.ts';
import type { Format } from '../../dsp/chain/module.ts';

const FADE_MS = 5;

/** Fades a signal in and out by a raised cosine. A carrier that is cut off at either end of a file is heard as a click. */
export async function* fadeEnds(blocks: AsyncIterable<Sound>, { rateHz, channels }: Format): AsyncGenerator<Sound> {
  const fadeFrames = Math.round((rateHz * FADE_MS) / 1000);
  const gain = (frame: number): number => Math.sin((Math.PI / 2) * (frame / fadeFrames)) ** 2;
  /** The newest frames wait here, since any block may be the last. */
  let held: Sound = Array.from({ length: channels }, () => new Float64Array(0));
  let done = 0;
  for await (const block of blocks) {
    const joined = block.map((samples, channel) => {
      for (let n = 0; n < samples.length && done + n < fadeFrames; n++) samples[n] *= gain(done + n);
      const all = new Float64Array(held[channel].length + samples.length);
      all.set(held[channel]);
      all.set(samples, held[channel].length);
      return all;
    });
    done += block[0].length;
    held = joined.map((all) => all.subarray(-fadeFrames));
    yield joined.map((all) => all.subarray(0, -fadeFrames));
  }
  yield held.map((samples) => samples.map((sample, n) => sample * gain(samples.length - 1 - n)));
}
