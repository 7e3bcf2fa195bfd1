import { setFlagsFromString } from 'node:v8';

/**
 * A render runs a few hundred functions from start to end. V8's defaults compile each of them twice, and again inside
 * every caller, which takes a fifth of a three-minute render's processor time. These flags halve that.
 *
 * Call it once the modules are loaded: Node cannot use its code cache after a flag has changed.
 */
export function tuneCompiler(): void {
  for (const flag of ['--no-maglev', '--no-liftoff', '--max-inlined-bytecode-size-cumulative=200'])
    setFlagsFromString(flag);
}
