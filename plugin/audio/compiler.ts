// V8 allocates a function's numbers until TurboFan has compiled it, and throws the compiled code away on meeting a branch
// or a class that it had not seen. These two steps have it see everything first, and then compile it all once.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext, runInThisContext } from 'node:vm';

const set = (flags: readonly string[]): void => flags.forEach((flag) => setFlagsFromString(flag));

/** `last-resort` takes three times as long, and also gives memory back to the system. */
export const collectGarbage = (flavor: 'regular' | 'last-resort'): void =>
  runInNewContext(`gc({ type: "major", execution: "sync", flavor: "${flavor}" })`);

/** From here on V8 notes what each function meets, and uses only its quick compilers. Call it before the chain is made. */
export function watch(): void {
  set([
    '--turbo-filter=~',
    '--no-lazy-feedback-allocation',
    '--sparkplug',
    '--maglev',
    '--invocation-count-for-maglev=1000',
    '--invocation-count-for-turbofan=100',
    '--minimum-invocations-after-ic-update=10',
    '--minimum-invocations-before-optimization=0',
    // These would lengthen the compiling by more than they shorten the blocks.
    '--no-use-osr',
    '--no-maglev-inlining',
    '--no-turbo-inlining',
    '--no-turbo-loop-peeling',
    '--no-turbo-store-elimination',
    '--no-turboshaft-loop-unrolling',
    // Code that has seen more classes than this allocates the numbers that it reads from them.
    '--max-valid-polymorphic-map-count=8',
    // Otherwise V8 throws away code that has not run lately.
    '--no-flush-bytecode',
    '--no-liftoff',
    // Without Liftoff's feedback, Node 26 aborts on preparing for this. Node 22 lacks the flag.
    ...(parseInt(process.versions.node) >= 24 ? ['--no-wasm-deopt'] : []),
    '--no-wasm-lazy-compilation',
    '--allow-natives-syntax',
    '--expose-gc',
  ]);
}

/** Every object that this one holds, however deep, but for arrays of numbers. */
function objectsUnder(root: object): Set<object> {
  const objects = new Set([root]);
  for (const object of objects) {
    // Reading by name also gives an object its class's final layout, which would otherwise happen at its first use.
    for (const name of Object.keys(object)) {
      const member = (object as Record<string, unknown>)[name];
      if (member instanceof Object && !ArrayBuffer.isView(member)) objects.add(member);
    }
  }
  return objects;
}

/** The functions that these objects hold, and the methods of their classes. */
function functionsOf(objects: Set<object>): unknown[] {
  const kinds = new Set([...objects].map(Object.getPrototypeOf));
  for (const kind of kinds) if (kind) kinds.add(Object.getPrototypeOf(kind));
  const methods = [...kinds]
    .filter((kind) => kind && !(kind.constructor.name in globalThis))
    .flatMap((kind) => Object.values(Object.getOwnPropertyDescriptors(kind)).map(({ value, get }) => value ?? get));
  return [...objects, ...methods].filter((member) => typeof member === 'function');
}

/** Compiles every method under `root` that `run` calls, waits until that is done, and collects all garbage. */
export function compile(root: object, run: () => void): void {
  const finish = (): void => runInThisContext('%FinalizeOptimization()');
  // Sparkplug would later compile the worker's whole script for its last loop, between two blocks.
  set(['--turbo-filter=*', '--no-sparkplug', '--no-maglev']);
  // A function that is being compiled takes no other order.
  finish();
  functionsOf(objectsUnder(root)).forEach(
    runInThisContext(`(method) => {
      %PrepareFunctionForOptimization(method);
      %OptimizeFunctionOnNextCall(method, 'concurrent');
    }`),
  );
  run();
  finish();
  collectGarbage('last-resort');
}
