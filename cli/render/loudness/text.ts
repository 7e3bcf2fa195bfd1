// What --loudness did, in words for the terminal and the report alike.
import { amount } from '../../analysis/text.ts';
import type { Loudness } from '../job.ts';

const HEAVY_OVERALL_DB = 3;
const HEAVY_PEAK_DB = 12;
/** Less than this rounds to 0.0 dB. */
const MIN_SHOWN_DB = 0.05;

function reductionText({ reductionDb, peakReductionsDb: { limiter, bassBand, protection } }: Loudness): string {
  const peaks = Object.entries({ limiter, 'bass band': bassBand, protection })
    .filter(([, db]) => db >= MIN_SHOWN_DB)
    .map(([stage, db]) => `${stage} ${amount(db, 'dB')}`);
  if (peaks.length === 0) return 'no gain reduction';
  return `gain reduction ${amount(reductionDb, 'dB')} overall (peaks: ${peaks.join(', ')})`;
}

export function loudnessText(loudness: Loudness): string {
  const { lufs, gainDb, inputGainDb, ungated } = loudness;
  const method = ungated ? ' (ungated, as it is shorter than 0.4 s)' : '';
  const before = inputGainDb === 0 ? '' : ` and ${amount(inputGainDb, 'dB')} before the chain`;
  return `${amount(lufs, 'LUFS')}${method} at output.gain=${gainDb.toFixed(2)}${before}; ${reductionText(loudness)}`;
}

export function loudnessWarnings({ gainDb, inputGainDb, reductionDb, peakReductionsDb }: Loudness): string[] {
  const warnings: string[] = [];
  if (reductionDb > HEAVY_OVERALL_DB || peakReductionsDb.limiter > HEAVY_PEAK_DB) {
    const peakDb = Math.max(...Object.values(peakReductionsDb));
    warnings.push(
      `heavy limiting: ${amount(reductionDb, 'dB')} of gain reduction overall and ${amount(peakDb, 'dB')} at its peak, which flattens dynamics and may thin the bass. A lower --loudness needs less.`,
    );
  }
  if (inputGainDb > 0)
    warnings.push(
      `the audio is very quiet, and its noise is raised by ${amount(gainDb + inputGainDb, 'dB', 0)} with it`,
    );
  return warnings;
}

/** Says how near the target it came, and what holds it back. */
export function missText(targetLufs: number, { lufs, gainDb, peakReductionsDb }: Loudness): string {
  const { limiter, protection } = peakReductionsDb;
  const remedies = [
    ...(limiter >= MIN_SHOWN_DB ? [' A shorter limiter.release or a higher limiter.ceiling allows more.'] : []),
    ...(protection > HEAVY_PEAK_DB ? [" Protection is holding the cone's travel to protect.limit."] : []),
  ];
  const nearest = `The nearest is ${amount(lufs, 'LUFS')}, with ${amount(gainDb, 'dB')} of gain.`;
  return `cannot be brought to ${targetLufs} LUFS. ${nearest}${lufs < targetLufs ? remedies.join('') : ''}`;
}
