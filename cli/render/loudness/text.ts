// What --loudness did, in words for the terminal and the report alike.
import { amount } from '../../analysis/text.ts';
import type { Loudness } from '../job.ts';

const HEAVY_MEAN_DB = 4;
const HEAVY_MAX_DB = 15;
/** Less than this rounds to 0.0 dB. */
const MIN_SHOWN_DB = 0.05;

export function loudnessText({ lufs, gainDb, inputGainDb, ungated, reductions }: Loudness): string {
  const method = ungated ? ' (ungated, as it is shorter than 0.4 s)' : '';
  const before = inputGainDb === 0 ? '' : ` and ${amount(inputGainDb, 'dB')} before the chain`;
  const costs = reductions
    .filter(({ maxDb }) => maxDb >= MIN_SHOWN_DB)
    .map(({ stage, meanDb, maxDb }) => `${stage} ${amount(meanDb, 'dB')} mean, ${amount(maxDb, 'dB')} peak`);
  const cost = costs.length > 0 ? `gain reduction: ${costs.join('; ')}` : 'no gain reduction';
  return `${amount(lufs, 'LUFS')}${method} at output.gain=${gainDb.toFixed(2)}${before}; ${cost}`;
}

export function loudnessWarnings({ gainDb, inputGainDb, reductions }: Loudness): string[] {
  const heavy = reductions
    .filter(({ stage, meanDb, maxDb }) => stage === 'limiter' && (meanDb > HEAVY_MEAN_DB || maxDb > HEAVY_MAX_DB))
    .map(
      ({ meanDb, maxDb }) =>
        `heavy limiting: the gain reduction is ${amount(meanDb, 'dB')} on average and ${amount(maxDb, 'dB')} at its peak, which flattens dynamics and may pump. A lower --loudness needs less.`,
    );
  const quiet =
    inputGainDb > 0
      ? [`the source is very quiet, and its noise is raised by ${amount(gainDb + inputGainDb, 'dB', 0)} with it`]
      : [];
  return [...heavy, ...quiet];
}

/** Why the nearest that was reached is not the target. */
export function missText(targetLufs: number, { lufs, gainDb, reductions }: Loudness): string {
  const protects = reductions.some(({ stage, meanDb }) => stage === 'protection' && meanDb > HEAVY_MEAN_DB);
  const advice = `A shorter limiter.release or a higher limiter.ceiling${protects ? ' or protect.limit' : ''} allows more.`;
  const nearest = `The nearest is ${amount(lufs, 'LUFS')}, with ${amount(gainDb, 'dB')} of gain.`;
  return `cannot be brought to ${targetLufs} LUFS. ${nearest}${lufs < targetLufs ? ` ${advice}` : ''}`;
}
