import type { Derived } from '../derive.ts';

type Notes = Partial<Omit<Derived, 'preset'>>;

/** Puts what was found in reading a file before what was found in its contents. */
export const withNotes = <Result extends Derived>(
  derived: Result,
  { findings = [], warnings = [] }: Notes,
): Result => ({
  ...derived,
  findings: [...findings, ...derived.findings],
  warnings: [...warnings, ...derived.warnings],
});
