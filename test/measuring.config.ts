// The tests of measuring that take too long for `npm test`: npm run test:measuring
import { defineConfig } from 'vitest/config';
import base from '../vitest.config.js';

export default defineConfig({
  test: {
    ...base.test,
    include: ['test/cli/sweep.long.ts', 'test/ui/studio/measure.long.ts'],
    testTimeout: 600_000,
    fileParallelism: false,
  },
});
