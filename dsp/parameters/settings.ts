import { packLoudspeaker, PROFILE_LENGTH, type LoudspeakerModel } from '../loudspeaker/profile.ts';
import type { PlainValue } from './parameter.ts';
import { checkedId, PARAMETERS, slotOf } from './table.ts';
import { toNumber } from './values.ts';

/** Everything that decides the sound. A parameter that is left out has its default. */
export interface Settings {
  readonly parameters?: Readonly<Record<string, PlainValue>>;
  readonly loudspeaker?: LoudspeakerModel;
}

/** An array of values has a slot for each parameter, and then the loudspeaker's profile. */
export const PROFILE_SLOT = PARAMETERS.length;
export const SLOT_COUNT = PROFILE_SLOT + PROFILE_LENGTH;

/** Every module switched off. */
export const FLAT_PARAMETERS: Readonly<Record<string, PlainValue>> = Object.fromEntries(
  PARAMETERS.filter(({ id, role }) => role === 'sound' && id.endsWith('.on')).map(({ id }) => [id, false]),
);

/** What a preset or state of format version 1 means by the parameters that came after it. */
export const VERSION_1_PARAMETERS: Readonly<Record<string, PlainValue>> = Object.fromEntries(
  PARAMETERS.flatMap(({ id, version1 }) => (version1 === undefined ? [] : [[id, version1]])),
);

/** Settings as the audio path holds them. Throws a RangeError that names a wrong id or value. */
export function packSettings({ parameters = {}, loudspeaker = {} }: Settings): Float64Array {
  const values = new Float64Array(SLOT_COUNT);
  PARAMETERS.forEach((parameter, slot) => (values[slot] = toNumber(parameter, parameter.default)));
  for (const [id, plain] of Object.entries(parameters)) {
    const slot = slotOf(checkedId(id));
    values[slot] = toNumber(PARAMETERS[slot], plain);
  }
  values.set(packLoudspeaker(loudspeaker), PROFILE_SLOT);
  return values;
}
