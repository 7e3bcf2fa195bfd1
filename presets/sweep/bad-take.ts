import { PresetError } from '../error.ts';

export type Fault = 'no sweep' | 'cut short' | 'dropout' | 'clipped' | 'too quiet' | 'too noisy' | 'gain moved';

const TITLES: Readonly<Record<Fault, string>> = {
  'no sweep': 'No sweep was found',
  'cut short': 'The recording is cut short',
  dropout: 'The recording has a dropout',
  clipped: 'The recording is clipped',
  'too quiet': 'The recording is too quiet',
  'too noisy': 'The recording is too noisy',
  'gain moved': 'The gain moved during the recording',
};

/** A recording that must not be used. Its message names the fault, gives the evidence and says what to do. */
export class BadTake extends PresetError {
  readonly fault: Fault;

  constructor(fault: Fault, evidence: string, remedy: string) {
    super(`${TITLES[fault]}: ${evidence}. ${remedy}`);
    this.fault = fault;
  }
}
