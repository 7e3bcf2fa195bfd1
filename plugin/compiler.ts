// How V8 compiles WebAssembly in the engine. Both threads share its flags and its compiled code, and it may crash if the flags
// change once any has run. So the first thread that needs WebAssembly chooses, for good.
import { setFlagsFromString } from 'node:v8';

/** Shared by the threads. It holds 1 once one of them has chosen. */
export type CompilerChoice = Int32Array<SharedArrayBuffer>;

export const createCompilerChoice = (): CompilerChoice => new Int32Array(new SharedArrayBuffer(4));

/**
 * By default V8 compiles a function roughly at its first call, and well once it has run for a while. That would make the
 * first blocks of each method late.
 */
export function compileAhead(choice: CompilerChoice): void {
  if (Atomics.exchange(choice, 0, 1) === 1) return;
  const flags = ['--no-wasm-lazy-compilation', '--no-liftoff'];
  // The first would double the compile time for no gain, and the second would compile the worker's loop while it plays.
  flags.push('--no-wasm-inlining', '--no-use-osr');
  // Without Liftoff's feedback, Node 26 aborts on preparing for this. Node 22 lacks the flag.
  if (parseInt(process.versions.node) >= 24) flags.push('--no-wasm-deopt');
  for (const flag of flags) setFlagsFromString(flag);
}

export function compileByDefault(choice: CompilerChoice): void {
  Atomics.store(choice, 0, 1);
}
