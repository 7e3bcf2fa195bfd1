// Puts the objects of chain.as.ts together, as the tables of stages and parameters say.
import type { Handle } from '../kernels/address.ts';
import type { Arena, Block, Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { SLOT_COUNT } from '../parameters/settings.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { PARAMETERS } from '../parameters/table.ts';
import * as latency from './latency.ts';
import { conditionsOf, methodsOf, selectedMethod } from './methods.ts';
import type { Method, Mode } from './module.ts';
import { STAGES } from './stages.ts';

/** The places in STAGES from the first up to, but without, the second. */
export type Span = readonly [from: number, to: number];

/** Where a pipeline leaves each quantum. The input is in time with the output. */
export interface Quantum {
  readonly input: Block;
  readonly output: Block;
  readonly harmonics: Doubles;
}

const PROFILE_SMOOTHING_MS = 200;
/** The switches that play the chain's input. */
const DRY_SLOTS = [SLOT.bypass, SLOT.auditionCompare, SLOT.auditionSpeaker];

export function declareSlots(kernels: Kernels, chain: Handle<'Chain'>): void {
  for (let slot = 0; slot < SLOT_COUNT; slot++) {
    const parameter = PARAMETERS.at(slot);
    const { min, max, skew } = parameter?.kind === 'number' ? parameter : { min: 0, max: 1, skew: 'linear' };
    const span = skew === 'log' ? Math.log(max / min) : max - min;
    kernels.declareSlot(chain, slot, parameter?.smoothingMs ?? PROFILE_SMOOTHING_MS, span, skew === 'log');
  }
}

function addMethod(kernels: Kernels, stage: Handle<'Stage'>, method: Method, budgetFrames: number): void {
  const processor = method.create(kernels, kernels.setupOf(stage));
  const latencyFrames = kernels.latencyOf(processor);
  if (latencyFrames > budgetFrames)
    throw new RangeError(`The latency of ${method.name}, ${latencyFrames} frames, does not fit ${budgetFrames}`);
  const candidate = kernels.addCandidate(stage, processor);
  for (const { slot, mask } of conditionsOf(method.when)) kernels.addCondition(candidate, slot, mask);
}

/** With `fixed` values it makes only the processors that they select. */
export function addPipeline(
  arena: Arena,
  chain: Handle<'Chain'>,
  mode: Mode,
  fixed?: Float64Array,
  [from, to]: Span = [0, STAGES.length],
): Quantum {
  const { kernels } = arena;
  const { rateHz, channels, lowLatency } = mode;
  const frames = latency.quantumFrames(rateHz, lowLatency);
  const needsDry = !fixed || DRY_SLOTS.some((slot) => fixed[slot] !== 0);
  const pipeline = kernels.addPipeline(chain, frames, latency.latencyFrames(rateHz, lowLatency), !fixed, needsDry);
  const budgets = latency.shareLatency(STAGES, rateHz, lowLatency);
  for (let place = from; place < to; place++) {
    const { modules } = STAGES[place];
    const upstreamFrames = budgets.slice(0, place).reduce((sum, budget) => sum + budget, 0);
    if (modules === 'outputGain') kernels.addOutputGain(pipeline, upstreamFrames);
    else {
      const stage = kernels.addStage(pipeline, upstreamFrames, budgets[place]);
      const methods = fixed ? [selectedMethod(modules, fixed, mode)] : methodsOf(modules, mode);
      for (const method of methods) if (method) addMethod(kernels, stage, method, budgets[place]);
    }
  }
  const blockOf = (addressOf: Kernels['inputOf']): Block =>
    Array.from({ length: channels }, (_, channel) => arena.doubles(frames, addressOf(pipeline, channel)));
  const harmonics = arena.doubles(frames, kernels.harmonicsOf(pipeline));
  return { input: blockOf(kernels.inputOf), output: blockOf(kernels.outputOf), harmonics };
}
