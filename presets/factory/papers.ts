// The settings that each paper publishes. Only the limiter is added.
import { LIMITER_ALONE, type Entry } from './entry.ts';

const LARSEN = 'Larsen and Aarts 2002, "Reproducing Low-Pitched Signals through Small Loudspeakers"';
const EXTENSION = "Part II of Larsen and Aarts' paper on bandwidth extension";
const AARTS = 'Aarts 2000, "Phantom Sources Applied to Stereo-Base Widening"';
const SHI =
  'Shi, Mu and Gan 2013, "A Psychoacoustical Preprocessing Technique for Virtual Bass Enhancement of the Parametric Loudspeaker"';
const GENG =
  'Geng, Nakayama and Nishiura 2019, "Virtual Bass Enhancement Based on Harmonics Control Using Missing Fundamental in Parametric Array Loudspeaker"';

function published(id: string, name: string, source: string, about: string, parameters: Entry['parameters']): Entry {
  const origin = { basis: 'published', source } as const;
  return {
    id,
    name,
    notes: `${about} The figures are published in ${source}; the limiter is added.`,
    parameters: { ...LIMITER_ALONE, 'bass.level': 'fixed', ...parameters },
    loudspeaker: {
      ...('speaker.cutoff' in parameters && { cutoff: origin }),
      ...('speaker.angle' in parameters && { geometry: origin }),
    },
  };
}

/** The listening test lowered its tracks by 10 dB to make room for the bass. */
const LISTENING_TEST = { 'bass.on': true, 'speaker.cutoff': 70, 'output.gain': -10 };
const EMITTER = { 'pal.on': true, 'speaker.cutoff': 500 };

export const PAPERS: readonly Entry[] = [
  ...(['integrator', 'rectifier'] as const).map((generator) =>
    published(
      `larsen-2002-${generator}`,
      `Larsen 2002: ${generator}`,
      LARSEN,
      `The listening test's full-wave ${generator}, filters, gain and 10 dB of headroom (Appendix 3).`,
      { ...LISTENING_TEST, 'bass.generator': generator, 'bass.design': 'paper', 'bass.gain': 15 },
    ),
  ),
  published(
    'larsen-2002-boost',
    'Larsen 2002: linear boost',
    LARSEN,
    "The listening test's equaliser (Table 2) and 10 dB of headroom.",
    {
      ...LISTENING_TEST,
      'bass.generator': 'boost',
      'bass.keep': 100,
    },
  ),
  published(
    'larsen-treble',
    'Larsen: treble extension',
    EXTENSION,
    'A rectifier makes the octave above the edge. Set treble.edge to the bandwidth of your source.',
    { 'treble.on': true, 'treble.method': 'rectifier', 'treble.auto': false },
  ),
  published(
    'aarts-2000',
    'Aarts 2000: widening',
    AARTS,
    'The simple model of the head, for loudspeakers at 10° and h = 3.',
    {
      'widen.on': true,
      'widen.method': 'fir',
      'speaker.angle': 10,
      'widen.angle': 31.4,
    },
  ),
  ...(['atsr', 'exp2'] as const).map((device) =>
    published(
      `shi-2013-${device}`,
      `Shi 2013: ${device.toUpperCase()}`,
      SHI,
      `The ${device.toUpperCase()} device, for an emitter that has its own modulator.`,
      { ...EMITTER, 'pal.bass': device },
    ),
  ),
  published(
    'geng-2019',
    'Geng 2019: harmonics control',
    GENG,
    "A shelf, and peaks on a note's harmonics. For the experiment's carrier, set pal.modulation to dsb at 192 kHz.",
    { ...EMITTER, 'pal.bass': 'harmonic', 'pal.shelf': 30, 'pal.gains': 'inverse', 'pal.depth': 1 },
  ),
];
