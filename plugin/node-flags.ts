// The engine's Node and V8 options. audio/compiler.ts sets more of them later, where they do not slow Node's own start.

/** V8 reads these as it starts. The shim gets them through a generated header. */
export const NODE_FLAGS: readonly string[] = [
  '--max-semi-space-size=2',
  // The warm-up asks for all of its functions to be compiled at once.
  '--concurrent-recompilation-queue-length=512',
  '--v8-pool-size=2',
];

/** These are set before the audio worker starts. */
export const FLAGS_ONCE_STARTED: readonly string[] = [
  // Room for what is allocated while V8 recompiles a function that has met a new branch.
  '--min-semi-space-size=2',
  // The queue is made by now. With any value but V8's default, Node cannot use the code cache of its own modules.
  '--concurrent-recompilation-queue-length=8',
];
