import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const FLAGS = [
  // Maglev's code still allocates numbers, so everything goes straight to the optimising compilers, and early.
  '--no-maglev',
  '--no-liftoff',
  '--invocation-count-for-feedback-allocation=1',
  '--invocation-count-for-turbofan=50',
  '--minimum-invocations-after-ic-update=20',
  // Each of these would compile the same code again, which the time to activate has no room for.
  '--no-use-osr',
  '--no-turbo-inlining',
  // Code that has seen more classes than this allocates the numbers that it reads from them.
  '--max-valid-polymorphic-map-count=8',
  // Otherwise V8 throws away code that has not run lately.
  '--no-flush-bytecode',
  '--expose-gc',
];

/** Sets V8 up for audio. Gives the function that collects all garbage. */
export function tuneCompiler(): () => void {
  for (const flag of FLAGS) setFlagsFromString(flag);
  return runInNewContext('gc') as () => void;
}
