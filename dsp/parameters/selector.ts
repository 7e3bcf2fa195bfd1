import { choiceOf, slotOf, type ChoiceId, type ChoiceName, type ToggleId } from './table.ts';

/** Conditions on choices and toggles, all of which must hold. A list of names accepts any of them. */
export type Choices = { readonly [Id in ChoiceId]?: ChoiceName<Id> | readonly ChoiceName<Id>[] } & {
  readonly [Id in ToggleId]?: boolean;
};

export const NO_MATCH = -1;

/** A pair for each condition: the parameter's slot, and a mask with a bit for each value that it accepts. */
function encode(choices: Choices): Int32Array {
  const pairs = Object.entries(choices).flatMap(([key, accepted]) => {
    const id = key as ChoiceId;
    const numbers = [accepted]
      .flat()
      .map((value) => (typeof value === 'boolean' ? Number(value) : choiceOf(id, value)));
    return [slotOf(id), numbers.reduce((mask, number) => mask | (1 << number), 0)];
  });
  return Int32Array.from(pairs);
}

/** Finds the first entry of a list whose choices match the values. Only the constructor allocates. */
export class Selector {
  private readonly conditions: readonly Int32Array[];

  constructor(entries: readonly { readonly when?: Choices }[]) {
    this.conditions = entries.map(({ when = {} }) => encode(when));
  }

  /** The entry's place in the list, or NO_MATCH. A toggle that is being smoothed counts as on once it has arrived. */
  select(values: Float64Array): number {
    let found = NO_MATCH;
    for (let index = this.conditions.length - 1; index >= 0; index--) {
      const pairs = this.conditions[index];
      let matches = 1;
      for (let at = 0; at < pairs.length; at += 2) matches &= pairs[at + 1] >> values[pairs[at]];
      if (matches === 1) found = index;
    }
    return found;
  }
}
