import { setFlagsFromString } from 'node:v8';

/** The warm-up asks for all of its functions to be compiled at once. */
const QUEUE = '--concurrent-recompilation-queue-length';

/**
 * The engine's Node and V8 options. The shim gets them through a generated header. These are the ones that V8 reads as it
 * starts; audio/compiler.ts sets the rest later, where they do not slow Node's own start.
 */
export const NODE_FLAGS: readonly string[] = ['--max-semi-space-size=2', `${QUEUE}=512`];

/** While that flag is not at its default, Node cannot use the code cache of its own modules, and a worker starts slowly. */
export function regainCodeCache(): void {
  // Node 24 has made its one queue by now. The Node 22 of Windows reads the flag again for each worker.
  if (parseInt(process.versions.node) >= 24) setFlagsFromString(`${QUEUE}=8`);
}
