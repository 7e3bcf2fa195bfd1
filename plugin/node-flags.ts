/**
 * The engine's Node and V8 options. The shim gets them through a generated header. These are the ones that V8 reads as it
 * starts; audio/compiler.ts sets the rest later, where they do not slow Node's own start.
 */
export const NODE_FLAGS: readonly string[] = [
  // Room for what is allocated while V8 recompiles a function that has met a new branch.
  '--min-semi-space-size=2',
  '--max-semi-space-size=2',
  // The warm-up asks for all of its functions to be compiled at once.
  '--concurrent-recompilation-queue-length=512',
  '--v8-pool-size=2',
];
