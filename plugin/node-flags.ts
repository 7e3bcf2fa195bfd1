/**
 * The engine's Node and V8 options. The shim gets them through a generated header. Keep them few: with most other V8
 * options, Node cannot use the compiled form of its own modules, and starts much later. See also audio/compiler.ts.
 */
export const NODE_FLAGS: readonly string[] = [
  // Room for what is allocated while V8 recompiles a function that has met a new branch.
  '--min-semi-space-size=2',
  '--max-semi-space-size=2',
  '--v8-pool-size=2',
];
