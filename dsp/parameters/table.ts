import { AUDITION_PARAMETERS } from '../audition/parameters.ts';
import { BASS_PARAMETERS } from '../bass/parameters.ts';
import { CORRECTION_PARAMETERS } from '../correction/parameters.ts';
import { DYNAMICS_PARAMETERS } from '../dynamics/parameters.ts';
import { PAL_PARAMETERS } from '../pal/parameters.ts';
import { TREBLE_PARAMETERS } from '../treble/parameters.ts';
import { WIDEN_PARAMETERS } from '../widen/parameters.ts';
import { choice, number, toggle, type Parameter } from './parameter.ts';

/** Every parameter. Its position here is its slot, which is not stable: whatever is stored goes by id. */
export const PARAMETERS: readonly Parameter[] = [
  toggle({
    id: 'bypass',
    name: 'Bypass',
    help: 'Plays the input unchanged, with the same latency.',
    default: false,
    role: 'host',
    smoothingMs: 30,
  }),
  choice({
    id: 'latency',
    name: 'Latency',
    help: 'Full (100 ms) gives the best sound. Low (6 ms) is for live use: a method that needs more gives way to a causal one.',
    choices: ['full', 'low'],
    default: 'full',
    automatable: false,
  }),
  number({
    id: 'speaker.cutoff',
    name: 'Cutoff',
    help: 'The lowest frequency that the loudspeaker plays well.',
    min: 30,
    max: 1500,
    default: 300,
    unit: 'Hz',
    skew: 'log',
    decimals: 0,
    smoothingMs: 100,
    prominent: true,
  }),
  number({
    id: 'speaker.angle',
    name: 'Angle',
    help: 'From straight ahead to each loudspeaker, as the listener sees it.',
    min: 1,
    max: 60,
    default: 15,
    unit: '°',
    skew: 'log',
    smoothingMs: 100,
  }),
  ...BASS_PARAMETERS,
  ...TREBLE_PARAMETERS,
  ...WIDEN_PARAMETERS,
  ...PAL_PARAMETERS,
  ...CORRECTION_PARAMETERS,
  number({
    id: 'output.gain',
    name: 'Gain',
    help: 'The gain before the limiter.',
    min: -48,
    max: 48,
    default: 0,
    unit: 'dB',
    smoothingMs: 30,
    prominent: true,
  }),
  ...DYNAMICS_PARAMETERS,
  ...AUDITION_PARAMETERS,
];

/** The name of each group, by the part of an id before the point. */
export const GROUP_NAMES: Readonly<Record<string, string>> = {
  speaker: 'Loudspeaker',
  bass: 'Bass',
  treble: 'Treble',
  widen: 'Widening',
  pal: 'Parametric',
  correction: 'Correction',
  protect: 'Protection',
  output: 'Output',
  limiter: 'Limiter',
  audition: 'Audition',
};

/** The part of an id before the point; empty for a parameter of the whole plugin. */
export const groupOf = ({ id }: Parameter): string => id.slice(0, Math.max(0, id.indexOf('.')));

/** The name with its group's: "Bass Amount". */
export const fullName = (parameter: Parameter): string =>
  groupOf(parameter) ? `${GROUP_NAMES[groupOf(parameter)]} ${parameter.name}` : parameter.name;

export const findParameter = (id: string): Parameter | undefined => PARAMETERS.find((parameter) => parameter.id === id);

/** Where a parameter's number lies in an array of values. */
export function slotOf(id: string): number {
  const slot = PARAMETERS.findIndex((parameter) => parameter.id === id);
  if (slot < 0) throw new RangeError(`There is no parameter ${id}`);
  return slot;
}

/** The number that stands for one of a parameter's choices. */
export function choiceOf(id: string, name: string): number {
  const parameter = PARAMETERS[slotOf(id)];
  const index = parameter.kind === 'choice' ? parameter.choices.indexOf(name) : -1;
  if (index < 0) throw new RangeError(`${id} has no choice ${name}`);
  return index;
}
