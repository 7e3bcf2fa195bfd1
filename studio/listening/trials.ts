import { randomInt, randomUUID } from 'node:crypto';
import { allPairs, type Listener, type Results } from './results.ts';

/** A listener with every pair in a random order, and each pair's sides assigned at random. */
export function newListener(results: Results, name: string): Listener {
  const left = allPairs(results);
  const trials = Array.from({ length: left.length }, () => {
    const [{ track, a, b }] = left.splice(randomInt(left.length), 1);
    return randomInt(2) ? { track, a, b } : { track, a: b, b: a };
  });
  return { id: randomUUID(), name, trials };
}
