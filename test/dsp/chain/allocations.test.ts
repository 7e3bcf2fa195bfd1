import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';

/** V8 compiles without delay, and collects nothing during a round. */
const EAGER_COMPILER = [
  '--expose-gc',
  '--min-semi-space-size=64',
  '--no-maglev',
  '--no-concurrent-recompilation',
  '--invocation-count-for-turbofan=10',
];

// `withstands` watches the arena, where the modules run.
test("a chain puts nothing on JavaScript's heap, once V8 has compiled its copying", () => {
  const script = join(import.meta.dirname, 'allocations.ts');
  expect(String(execFileSync(process.execPath, [...EAGER_COMPILER, script])).trim()).toBe('0');
});
