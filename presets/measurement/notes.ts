import type { Derived } from '../derive.ts';

export type Notes = Partial<Omit<Derived, 'preset'>>;

/** Puts what was found in reading a file before what was found in its contents. */
export const withNotes = (derived: Derived, { findings = [], warnings = [] }: Notes): Derived => ({
  ...derived,
  findings: [...findings, ...derived.findings],
  warnings: [...warnings, ...derived.warnings],
});
