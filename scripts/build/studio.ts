import type { BuildOptions } from 'esbuild';
import { buildPage } from './ui.ts';

export const buildStudio = (outdir = 'dist/studio', options?: BuildOptions): Promise<void> =>
  buildPage(
    ['ui/studio/index.html', 'ui/studio/main.tsx', 'ui/studio/worklet.ts', 'ui/studio/measure/recorder.ts'],
    outdir,
    options,
  );
