import { distance } from 'fastest-levenshtein';

/** The candidate that `word` is at most two slips away from, whatever its case. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const [best] = candidates
    .filter((candidate) => Math.abs(candidate.length - word.length) <= 2)
    .map((candidate) => ({ candidate, slips: distance(word.toLowerCase(), candidate.toLowerCase()) }))
    .sort((a, b) => a.slips - b.slips);
  return best?.slips <= 2 ? best.candidate : undefined;
}
