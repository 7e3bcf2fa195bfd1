// The host's tests that hold on every system, and those for Windows alone (*.wine.ts), with the Windows build.
import { defineConfig } from 'vitest/config';
import { inRoot } from '../../scripts/build/paths.ts';
import common from '../../vitest.config.js';

export default defineConfig({
  root: inRoot(),
  test: {
    ...common.test,
    include: [
      'test/native/{automation,call-order,faults,parameters,processes,sound,state,warm-up}.test.ts',
      'test/windows/*.wine.ts',
    ],
    env: { BANTAM_SYSTEM: 'windows' },
    globalSetup: 'test/windows/setup.ts',
  },
});
