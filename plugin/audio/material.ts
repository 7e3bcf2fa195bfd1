// Synthetic audio and settings that take the audio path down as many of its branches as they can.
import type { Block } from '../../dsp/blocks/block.ts';
import { RealFft } from '../../dsp/blocks/fft.ts';
import type { Arena } from '../../dsp/kernels/arena.ts';
import { PROFILE } from '../../dsp/loudspeaker/profile.ts';
import { PROFILE_SLOT, type Settings } from '../../dsp/parameters/settings.ts';
import { PARAMETERS, type ParameterValues } from '../../dsp/parameters/table.ts';
import { fromNormalised } from '../../dsp/parameters/values.ts';

const LOOP_SECONDS = 0.08;
const NOISE = 0.004;
const HARMONICS = 5;
/** Each passage's notes, as cycles in the loop; their level; and where the noise over them ends. */
const PASSAGES = {
  note: { notes: [9], gain: 1.5, edgeHz: 7000 },
  bass: { notes: [4], gain: 1.5, edgeHz: 400 },
  chord: { notes: [4, 15], gain: 30, edgeHz: Infinity },
  cluster: { notes: [7, 10, 13, 17, 23, 29, 31, 37, 43], gain: 0.1, edgeHz: 3800 },
  silence: { notes: [], gain: 0, edgeHz: 0 },
};

export type Passages = Readonly<Record<keyof typeof PASSAGES, Block>>;

/** Stereo loops. */
export function passages(arena: Arena, rateHz: number): Passages {
  const fft = new RealFft(arena, 2 ** Math.ceil(Math.log2(LOOP_SECONDS * rateHz)));
  const { size, re, im } = fft;
  const noise = im.map((_, bin) => NOISE * size * Math.sin(bin * bin));
  const loops = Object.entries(PASSAGES).map(([name, { notes, gain, edgeHz }]) => {
    const loop = arena.block(2, size);
    re.fill(0);
    im.set(noise);
    im.fill(0, Math.min(size / 2, (edgeHz / rateHz) * size));
    loop.forEach((samples, channel) => {
      for (const note of notes) for (let k = 1; k <= HARMONICS; k++) re[k * note] = (gain * size) / (3 * k + channel);
      fft.inverse();
      samples.set(fft.time);
    });
    return [name, loop];
  });
  return Object.fromEntries(loops);
}

interface Scene extends Settings {
  readonly parameters: ParameterValues;
  readonly steps: readonly (readonly [passage: keyof Passages, ms: number, changes?: ParameterValues])[];
}

/**
 * What takes more than a moment to come about. Each plays the methods that its parameters select, over `flat`.
 * test/plugin/audio/warm-up.test.ts names the branches that they miss.
 */
export const SCENES: readonly Scene[] = [
  {
    parameters: { 'treble.on': true },
    steps: [
      ['note', 470],
      ['cluster', 300],
      ['silence', 300],
      ['chord', 320],
    ],
  },
  {
    parameters: { 'treble.on': true, 'treble.auto': false, 'treble.edge': 2000, 'treble.noise': 50 },
    steps: [
      ['note', 10],
      ['note', 10, { 'treble.edge': 2200, 'treble.method': 'rectifier' }],
      ['note', 55, { 'treble.edge': 14000 }],
    ],
  },
  {
    parameters: { 'treble.on': true, 'treble.auto': false, 'treble.edge': 2000, latency: 'low' },
    steps: [
      ['note', 10],
      ['silence', 20, { 'treble.edge': 2200 }],
      ['silence', 2],
    ],
  },
  {
    parameters: { 'bass.on': true, 'bass.level': 'fixed', 'speaker.cutoff': 1500, 'bass.match': 50 },
    steps: [
      ['cluster', 70],
      ['chord', 30, { 'bass.slope': '48', 'bass.decay': 3, 'bass.lowest': 30 }],
      ['silence', 130],
    ],
  },
  {
    parameters: { 'bass.on': true, 'bass.level': 'fixed', 'speaker.cutoff': 100, latency: 'low' },
    steps: [
      ['silence', 10],
      ['note', 40],
    ],
  },
  {
    parameters: { 'bass.on': true, 'bass.gain': 1.5, 'correction.on': true },
    steps: [
      ['bass', 200],
      ['chord', 20, { 'speaker.cutoff': 250 }],
    ],
  },
  { parameters: { 'bass.on': true, 'bass.generator': 'atsr' }, steps: [['bass', 20]] },
  {
    parameters: { 'bass.on': true, 'bass.generator': 'atsr', 'bass.level': 'fixed', 'bass.lowest': 200 },
    steps: [
      ['note', 10],
      ['silence', 20],
    ],
  },
  {
    parameters: { 'pal.on': true, 'pal.harmonics': 3 },
    steps: [
      ['note', 120],
      ['cluster', 90],
    ],
  },
  {
    parameters: { 'pal.on': true, 'pal.harmonics': 3, 'pal.auto': false, 'pal.pitch': 200, 'pal.boost': 0.002 },
    steps: [
      ['note', 2],
      ['note', 2, { 'pal.boost': 0 }],
    ],
  },
  {
    parameters: { 'pal.on': true, 'pal.bass': 'off', 'pal.modulation': 'ssb' },
    steps: [
      ['silence', 2],
      ['note', 25],
      ['silence', 2],
    ],
  },
  {
    parameters: { 'pal.on': true, 'pal.bass': 'atsr', 'pal.preview': true, 'protect.on': true },
    loudspeaker: { response: [[100, -3]] },
    steps: [
      ['chord', 10],
      ['silence', 2],
    ],
  },
  {
    parameters: {
      'leveller.on': true,
      'limiter.on': true,
      'widen.on': true,
      'widen.method': 'fir',
      'speaker.angle': 5,
    },
    steps: [
      ['chord', 95],
      ['silence', 50, { 'widen.angle': 50 }],
    ],
  },
];

/** Irrational steps visit a range evenly, and no two slots move alike. */
const position = (turn: number, slot: number): number => (turn * Math.sqrt(2.1 + slot)) % 1;

/** The `turn`th variation of some values. Every fourth one has its numbers at the ends of their ranges. */
export function variation(values: Float64Array, turn: number): Float64Array {
  return values.map((value, slot) => {
    const at = position(turn + 1, slot);
    const parameter = PARAMETERS[slot];
    if (!parameter) {
      // Fitting a curve takes long, so few have one.
      if (slot === PROFILE_SLOT + PROFILE.hasResponse) return turn % 12 === 11 ? 0.5 : 0;
      return slot === PROFILE_SLOT + PROFILE.hasBox ? (turn % 3) / 2 : value + at;
    }
    if (!parameter.automatable) return value;
    if (parameter.kind === 'toggle' && parameter.smoothingMs > 0) return Math.floor(3 * at) / 2;
    return fromNormalised(parameter, turn % 4 === 3 ? Math.round(at) : at);
  });
}
