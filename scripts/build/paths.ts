import { join } from 'node:path';

/** The path of a file in the checkout. */
export const inRoot = (...parts: string[]): string => join(import.meta.dirname, '..', '..', ...parts);
