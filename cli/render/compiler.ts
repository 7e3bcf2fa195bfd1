import { setFlagsFromString } from 'node:v8';

/**
 * A render runs a few hundred functions of WebAssembly from start to end, and little JavaScript. These flags have V8
 * optimise the former sooner, and each only once: their own compiler has inlined what is worth it.
 */
const FLAGS = ['--no-wasm-inlining', '--wasm-tiering-budget=1000000', '--no-maglev'];

/**
 * Call it before any WebAssembly has run, a codec's included, or V8 may crash. Call it once the modules are loaded, since
 * Node cannot use its code cache after a flag has changed.
 */
export function tuneCompiler(): void {
  // The flags were measured on Node 24, and other versions complain of those that they lack.
  if (parseInt(process.versions.node) === 24) for (const flag of FLAGS) setFlagsFromString(flag);
}
