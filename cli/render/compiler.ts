import { setFlagsFromString } from 'node:v8';

/**
 * A render runs a few hundred functions from start to end. By default V8 compiles each of them in two tiers, and again
 * inside every caller. Compiling them once, and early, saves about 6 % of a three-minute render's processor time.
 */
const FLAGS = [
  '--no-maglev',
  '--no-liftoff',
  '--invocation-count-for-turbofan=1000',
  '--max-inlined-bytecode-size-cumulative=200',
];

/** Call it once the modules are loaded: Node cannot use its code cache after a flag has changed. */
export function tuneCompiler(): void {
  // The flags were measured on Node 24. Older versions complain of those that they lack, and Node 26 aborts.
  if (parseInt(process.versions.node) === 24) for (const flag of process.env.FL?.split(' ') ?? FLAGS) setFlagsFromString(flag);
}
