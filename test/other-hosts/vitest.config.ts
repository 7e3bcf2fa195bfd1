// Hosts that take too long to install and build for `npm test`: JUCE and GStreamer.
import { defineConfig } from 'vitest/config';
import { inRoot } from '../../scripts/build/paths.ts';
import common from '../../vitest.config.js';

export default defineConfig({
  root: inRoot(),
  test: { ...common.test, include: ['test/other-hosts/*.host.ts'], hookTimeout: 1_800_000 },
});
