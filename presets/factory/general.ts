import { FLAT_PARAMETERS } from '../../dsp/parameters/settings.ts';
import { LIMITER_ALONE, TYPICAL, type Entry } from './entry.ts';

export const BASIC: readonly Entry[] = [
  {
    id: 'default',
    name: 'Default',
    notes: `A generic laptop: bass with its high-pass, and the limiter. ${TYPICAL}`,
    parameters: {},
    loudspeaker: { cutoff: { basis: 'typical' }, geometry: { basis: 'typical' } },
  },
  { id: 'flat', name: 'Flat', notes: 'Everything off: the samples pass unchanged.', parameters: FLAT_PARAMETERS },
];

const EMITTER = { ...LIMITER_ALONE, 'pal.on': true, 'speaker.cutoff': 500, 'pal.bass': 'harmonic' } as const;
const FOR_MIXES = 'It suits a voice or one instrument; for drums and mixes, set pal.bass to atsr.';

export const PARAMETRIC: readonly Entry[] = [
  {
    id: 'pal',
    name: 'Parametric loudspeaker',
    notes: `For an ultrasonic emitter that has its own modulator. ${FOR_MIXES} ${TYPICAL}`,
    parameters: EMITTER,
    loudspeaker: { cutoff: { basis: 'typical' } },
  },
  {
    id: 'pal-carrier',
    name: 'Parametric loudspeaker, 40 kHz carrier',
    notes: `For a bare 40 kHz array, at a sample rate of 192 kHz. The output is ultrasound, which can harm ordinary tweeters. ${FOR_MIXES} ${TYPICAL}`,
    parameters: { ...EMITTER, 'pal.modulation': 'ssb', 'pal.carrier': 40000 },
    loudspeaker: { cutoff: { basis: 'typical' } },
  },
];

export const SOURCES: readonly Entry[] = [
  {
    id: 'telephone',
    name: 'Telephone speech',
    notes: `Adds an octave above a call's 3.4 kHz edge. The sample rate must be 16 kHz or more. ${TYPICAL}`,
    parameters: { ...LIMITER_ALONE, 'treble.on': true, 'treble.auto': false, 'treble.edge': 3400, 'treble.noise': 30 },
  },
  {
    id: 'low-bit-rate',
    name: 'Low-bit-rate music',
    notes: `Finds where an encoder cut the treble off, and fills in what is above. Full-band audio is left alone. ${TYPICAL}`,
    parameters: { ...LIMITER_ALONE, 'treble.on': true },
  },
];
