import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    // Node runs the TypeScript itself. Vite's runner turns imports into getters, which slows the DSP several times.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
