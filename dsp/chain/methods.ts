import { NO_MATCH, Selector } from '../parameters/selector.ts';
import type { Method, Mode, Module } from './module.ts';

/** The place of no method: every module of the stage is off. */
export const OFF = NO_MATCH;

/** The methods of a stage's modules in one list, and which of them the values select. Only the constructor allocates. */
export class MethodList {
  readonly methods: Method[] = [];
  private readonly mode: Mode;
  private readonly entries: readonly { module: Module; selector: Selector; first: number }[];

  constructor(modules: readonly Module[], mode: Mode) {
    this.mode = mode;
    this.entries = modules.map((module) => {
      const methods = module.methods(mode);
      const first = this.methods.length;
      this.methods.push(...methods);
      return { module, selector: new Selector(methods), first };
    });
  }

  /** A place in `methods`, or OFF. */
  select(values: Float64Array): number {
    for (let index = 0; index < this.entries.length; index++) {
      const { module, selector, first } = this.entries[index];
      if (!module.isOn(values, this.mode)) continue;
      const found = selector.select(values);
      return found === NO_MATCH ? OFF : first + found;
    }
    return OFF;
  }
}
