import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/**
 * By default V8 compiles a function of WebAssembly roughly at its first call, and well once it has run for a while. That
 * would make the first blocks of each method late. Call this before the first chain is made.
 */
export function compileAhead(): void {
  const flags = ['--no-wasm-lazy-compilation', '--no-liftoff', '--no-wasm-inlining', '--expose-gc'];
  // Without Liftoff's feedback, Node 26 aborts on preparing for this. Node 22 lacks the flag.
  if (parseInt(process.versions.node) >= 24) flags.push('--no-wasm-deopt');
  for (const flag of flags) setFlagsFromString(flag);
}

/**
 * Frees what the set-up left, and an earlier chain's memory, so that V8 has no reason to do so between two blocks. This
 * flavour also gives the heap's empty pages back to the system.
 */
export const collectGarbage = (): void => runInNewContext("gc({ type: 'major', flavor: 'last-resort' })");
