import { buildPage } from './ui.ts';

export const buildStudio = (): Promise<void> =>
  buildPage(['ui/studio/index.html', 'ui/studio/main.tsx', 'ui/studio/worklet.ts'], 'dist/studio');
