import { AUDITION_PARAMETERS } from '../audition/parameters.ts';
import { BASS_PARAMETERS } from '../bass/parameters.ts';
import { CORRECTION_PARAMETERS } from '../correction/parameters.ts';
import { DYNAMICS_PARAMETERS } from '../dynamics/parameters.ts';
import { LEVELLER_PARAMETERS } from '../leveller/parameters.ts';
import { PAL_PARAMETERS } from '../pal/parameters.ts';
import { TREBLE_PARAMETERS } from '../treble/parameters.ts';
import { WIDEN_PARAMETERS } from '../widen/parameters.ts';
import { choice, number, toggle, type Parameter } from './parameter.ts';

const DECLARED = [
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
    help: 'Full (100 ms) gives the best sound. Low (6 ms) is for live use: a method that needs more falls back to a causal one.',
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
  ...LEVELLER_PARAMETERS,
  ...DYNAMICS_PARAMETERS,
  ...AUDITION_PARAMETERS,
];

type Declared = (typeof DECLARED)[number];
export type ParameterId = Declared['id'];
export type ToggleId = Extract<Declared, { kind: 'toggle' }>['id'];
export type ChoiceId = Extract<Declared, { kind: 'choice' }>['id'];
export type ChoiceName<Id extends ChoiceId> = Extract<Declared, { id: Id; kind: 'choice' }>['choices'][number];
export type ValueOf<Id extends ParameterId> = Id extends ChoiceId
  ? ChoiceName<Id>
  : Id extends ToggleId
    ? boolean
    : number;
/** Plain values by id, for those that the source itself spells out. */
export type ParameterValues = { readonly [Id in ParameterId]?: ValueOf<Id> };
/** A parameter of the table. */
export type Known<P extends Parameter> = P & { readonly id: ParameterId };
export type KnownParameter = Known<Parameter>;
type GroupOf<Id> = Id extends `${infer Group}.${string}` ? Group : never;
export type GroupId = GroupOf<ParameterId>;

/** Every parameter. Its position here is its slot, which is not stable: whatever is stored goes by id. */
export const PARAMETERS: readonly KnownParameter[] = DECLARED;

/** The name of each group, by the part of an id before the point. */
export const GROUP_NAMES: Readonly<Record<string, string>> = {
  speaker: 'Loudspeaker',
  bass: 'Bass',
  treble: 'Treble',
  widen: 'Widening',
  pal: 'Parametric',
  correction: 'Correction',
  leveller: 'Leveller',
  protect: 'Protection',
  output: 'Output',
  limiter: 'Limiter',
  audition: 'Audition',
} satisfies Record<GroupId, string>;

/** The part of an id before the point; empty for a parameter of the whole plugin. */
export const groupOf = ({ id }: Parameter): string => id.slice(0, Math.max(0, id.indexOf('.')));

/** The name with its group's: "Bass Amount". */
export const fullName = (parameter: Parameter): string =>
  groupOf(parameter) ? `${GROUP_NAMES[groupOf(parameter)]} ${parameter.name}` : parameter.name;

/** For an id from outside the source, such as a file's. */
export const findParameter = (id: string): KnownParameter | undefined =>
  PARAMETERS.find((parameter) => parameter.id === id);

/** The same, but it throws a RangeError for an unknown id. */
export function checkedId(id: string): ParameterId {
  const parameter = findParameter(id);
  if (!parameter) throw new RangeError(`There is no parameter ${id}`);
  return parameter.id;
}

/** Where a parameter's number lies in an array of values. */
export function slotOf(id: ParameterId): number {
  checkedId(id);
  return PARAMETERS.findIndex((parameter) => parameter.id === id);
}

/** The number that stands for one of a parameter's choices. */
export function choiceOf<Id extends ChoiceId>(id: Id, name: ChoiceName<Id>): number {
  const parameter = PARAMETERS[slotOf(id)];
  const index = parameter.kind === 'choice' ? parameter.choices.indexOf(name) : -1;
  if (index < 0) throw new RangeError(`${id} has no choice ${name}`);
  return index;
}
