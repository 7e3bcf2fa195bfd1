import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { matches } from './methods.ts';
import type { Format, Notice } from './module.ts';
import { STAGES } from './stages.ts';

/** What the user should be told about these values (see `packSettings`) at this rate, in the order of the chain. */
export function noticesFor(values: Float64Array, { rateHz, channels }: Format): Notice[] {
  const mode = { rateHz, channels, lowLatency: values[SLOT.latency] === CHOICE.latencyLow };
  return STAGES.flatMap(({ modules }) => {
    if (modules === 'outputGain') return [];
    const running = modules.find(({ when }) => matches(when, values, mode));
    return (running ? [running] : modules).flatMap((module) => module.notices?.(values, mode) ?? []);
  });
}
