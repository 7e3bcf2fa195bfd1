import type { Metafile } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { inRoot } from './paths.ts';

/**
 * esbuild turns constants and classes into variables, which V8 neither folds nor keeps off the heap. This turns them back,
 * in the files of a bundle that hold the DSP core and no package's code.
 */
export function restoreConstants({ outputs }: Metafile): void {
  for (const [file, { inputs }] of Object.entries(outputs)) {
    const sources = Object.keys(inputs);
    if (
      !sources.some((source) => source.startsWith('dsp/')) ||
      sources.some((source) => source.includes('node_modules'))
    )
      continue;
    const text = readFileSync(resolve(inRoot(), file), 'utf8');
    writeFileSync(resolve(inRoot(), file), text.replace(/\bvar (?=[A-Z][A-Z\d_]+ ?=|[A-Z]\w+ ?= ?class\b)/g, 'const '));
  }
}
