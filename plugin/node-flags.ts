/** The engine's Node and V8 options. The shim gets them through a generated header. */
export const NODE_FLAGS: readonly string[] = [
  // The audio worker collects the warm-up's garbage before its first block.
  '--expose-gc',
  // Otherwise V8 collects a heap that seems idle, and throws away code that has not run lately.
  '--no-memory-reducer',
  '--no-flush-bytecode',
  '--max-semi-space-size=1',
  '--v8-pool-size=1',
];
