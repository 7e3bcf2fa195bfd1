import { readFileSync } from 'node:fs';
import { inRoot } from './paths.ts';

type Licence = 'BSD-3-Clause-Opus' | 'BSD-3-Clause-Xiph' | 'GPL-3.0' | 'ISC' | 'LGPL-2.1' | 'MIT';

/** A notice, and under it the whole text of its licence. The texts are in the source, so every system has them. */
export const withTerms = (notice: string, licence: Licence): string =>
  `${notice}\n\n${readFileSync(inRoot('scripts/build/terms', `${licence}.txt`), 'utf8')}`;
