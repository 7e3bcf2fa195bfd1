import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { fromNormalised, toPlain } from '../../dsp/parameters/values.ts';

/** Changes as [frame, id, value], in order: each number jumps ten times a second, and each switch about once. */
export function automation(frames, rate, next) {
  const changes = PARAMETERS.filter(({ automatable }) => automatable).flatMap((parameter) =>
    Array.from({ length: ((parameter.kind === 'number' ? 10 : 1) * frames) / rate }, () => [
      Math.floor(next() * frames),
      parameter.id,
      toPlain(parameter, fromNormalised(parameter, next())),
    ]),
  );
  return changes.sort(([a], [b]) => a - b);
}
