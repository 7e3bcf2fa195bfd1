import { closest } from 'fastest-levenshtein';

/** Something that the user can put right. Its message is printed as one line, and the exit code is 1. */
export class UserError extends Error {}

/** The choice that a mistyped word most likely meant: one that holds the word, or else the closest in spelling. */
export function nearest(word: string, choices: readonly string[]): string {
  const typed = word.toLowerCase();
  const holding = choices.filter((choice) => choice.toLowerCase().includes(typed));
  return closest(typed, holding.length > 0 ? holding : choices);
}

export const didYouMean = (word: string, choices: readonly string[]): string =>
  `Did you mean ${nearest(word, choices)}?`;
