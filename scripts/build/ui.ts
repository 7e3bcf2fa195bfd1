import { build, type BuildOptions } from 'esbuild';
import { rmSync, writeFileSync } from 'node:fs';
import { licences } from './licences.ts';
import { inRoot } from './paths.ts';

/** Builds a page into a flat folder, as `staticFiles` serves it. */
export async function buildPage(entryPoints: string[], outdir: string, options: BuildOptions = {}): Promise<void> {
  rmSync(inRoot(outdir), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: inRoot(),
    entryPoints,
    outdir,
    entryNames: '[name]',
    loader: { '.html': 'copy', '.woff2': 'file' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    // WebKitGTK 2.40 is level with this Safari.
    target: ['safari16.4', 'chrome111', 'firefox115'],
    logLevel: 'warning',
    ...options,
    metafile: true,
  });
  writeFileSync(inRoot(outdir, 'LICENCES.txt'), licences(Object.keys(metafile.inputs)));
}

export const buildUi = (): Promise<void> => buildPage(['ui/index.html', 'ui/main.tsx'], 'dist/ui');
