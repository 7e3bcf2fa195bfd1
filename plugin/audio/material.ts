// Made-up sound and settings that take the audio path down as many of its branches as they can.
import { RealFft } from '../../dsp/blocks/fft.ts';
import { Arena } from '../../dsp/kernels/arena.ts';
import { PROFILE } from '../../dsp/loudspeaker/profile.ts';
import { PROFILE_SLOT } from '../../dsp/parameters/settings.ts';
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { fromNormalised } from '../../dsp/parameters/values.ts';

const LOOP_SECONDS = 0.08;
const EDGE_HZ = 7000;
/** Each passage's notes, as cycles in the loop, and its level. */
const PASSAGES = [
  { notes: [6], gain: 1.5 },
  { notes: [4, 15], gain: 0.1 },
  { notes: [9, 11, 40], gain: 1 },
  { notes: [], gain: 0 },
];

/** Stereo loops: notes with harmonics over noise that has an upper edge, loud and soft, and then silence. */
export function passages(rateHz: number): Float64Array[][] {
  const fft = new RealFft(new Arena(), 2 ** Math.ceil(Math.log2(LOOP_SECONDS * rateHz)));
  const edge = Math.min(EDGE_HZ / rateHz, 0.4) * fft.size;
  for (let bin = 1; bin < edge; bin++) fft.im[bin] = 0.004 * fft.size * Math.sin(bin * bin);
  return PASSAGES.map(({ notes, gain }) => {
    fft.re.fill(0);
    if (gain === 0) fft.im.fill(0);
    return [0, 1].map((channel) => {
      for (const note of notes) for (let k = 1; k < 6; k++) fft.re[k * note] = (gain * fft.size) / (3 * k + channel);
      fft.inverse();
      return new Float64Array(fft.time);
    });
  });
}

/** Irrational steps visit a range evenly, and no two slots move alike. */
const position = (turn: number, slot: number): number => (turn * Math.sqrt(2.1 + slot)) % 1;

/** The `turn`th variation of some values. Every fourth one has its numbers at the ends of their ranges. */
export function variation(values: Float64Array, turn: number): Float64Array {
  return values.map((value, slot) => {
    const at = position(turn + 1, slot);
    const parameter = PARAMETERS[slot];
    if (!parameter) {
      const isFlag = slot === PROFILE_SLOT + PROFILE.hasBox || slot === PROFILE_SLOT + PROFILE.hasResponse;
      return isFlag ? (turn % 3) / 2 : value + at;
    }
    if (!parameter.automatable) return value;
    if (parameter.kind === 'toggle' && parameter.smoothingMs > 0) return Math.floor(3 * at) / 2;
    return fromNormalised(parameter, turn % 4 === 3 ? Math.round(at) : at);
  });
}
