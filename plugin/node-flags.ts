/** The warm-up asks for all of its functions to be compiled at once. */
const QUEUE = '--concurrent-recompilation-queue-length';

/**
 * The engine's Node and V8 options. The shim gets them through a generated header. These are the ones that V8 reads as it
 * starts; audio/compiler.ts sets the rest later, where they do not slow Node's own start.
 */
export const NODE_FLAGS: readonly string[] = ['--max-semi-space-size=2', `${QUEUE}=512`, '--v8-pool-size=2'];

/** The queue keeps its length. But until the flag has its default again, Node cannot use the code cache of its modules. */
export const FLAG_ONCE_STARTED = `${QUEUE}=8`;
