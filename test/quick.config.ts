// For `npm run test:quick`: what needs no plugin host and no browser, less the files that take longest.
import { defineConfig } from 'vitest/config';
import { inRoot } from '../scripts/build/paths.ts';
import common from '../vitest.config.js';

export default defineConfig({
  root: inRoot(),
  test: {
    ...common.test,
    include: ['test/{cli,codecs,dsp,plugin,presets,reference,studio}/**/*.test.ts'],
    exclude: [
      '**/withstands.test.ts',
      'test/cli/{analyze,sweep,demo/demo,render/album,render/files,render/loudness}.test.ts',
      'test/codecs/{formats,read}.test.ts',
      'test/dsp/{bass/adaptive,bass/clean,correction/correction,dynamics/limiter,pal/*,treble/edge}.test.ts',
      'test/presets/{import/impulse,measurement/reading,sweep/drive,sweep/take}.test.ts',
    ],
    // Files share a process, so that the DSP is loaded and compiled once.
    isolate: false,
  },
});
