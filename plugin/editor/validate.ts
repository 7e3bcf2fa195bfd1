import * as z from 'zod/mini';
import { PARAMETERS, slotOf, type ParameterId } from '../../dsp/parameters/table.ts';
import { rangeOf } from '../../dsp/parameters/values.ts';
import { toPreset } from '../../presets/format.ts';
import { readJson } from '../../presets/json.ts';
import { MAX_NAME_LENGTH } from '../../presets/schema.ts';
import { MAX_KEPT_CHARACTERS, type PageMessage } from '../../protocol/editor.ts';

const id = z.literal(PARAMETERS.map((parameter) => parameter.id));
const name = z.string().check(z.maxLength(MAX_NAME_LENGTH));
const preset = z.pipe(
  z.unknown(),
  z.transform((value) => toPreset(value)),
);

function isInRange(edit: { id: ParameterId; value: number }): boolean {
  const parameter = PARAMETERS[slotOf(edit.id)];
  const [min, max] = rangeOf(parameter);
  return edit.value >= min && edit.value <= max && (parameter.kind === 'number' || Number.isInteger(edit.value));
}

const question = z.discriminatedUnion('type', [
  z.object({ type: z.literal('list') }),
  z.object({ type: z.literal('save'), preset, overwrite: z.boolean() }),
  z.object({ type: z.literal('delete'), name }),
  z.object({ type: z.literal('toVstPreset'), preset }),
  z.object({ type: z.literal('fromVstPreset'), base64: z.string(), name }),
]);

const message = z.discriminatedUnion('type', [
  z.object({ type: z.literal(['begin', 'end']), id }),
  z.object({ type: z.literal('perform'), id, value: z.number() }).check(z.refine(isInRange)),
  z.object({ type: z.literal('preset'), preset }),
  z.object({ type: z.literal('remember'), memory: z.looseObject({}) }),
  z.object({ type: z.literal('keep'), kept: z.string().check(z.maxLength(MAX_KEPT_CHARACTERS)) }),
  z.object({ type: z.literal('frame') }),
  z.object({ type: z.literal('resetMeters') }),
  z.object({ type: z.literal('ask'), ticket: z.int(), question }),
]);

/** Undefined for anything that the page would never send. */
export function readMessage(text: string): PageMessage | undefined {
  try {
    return message.parse(readJson(text));
  } catch {
    return undefined;
  }
}
