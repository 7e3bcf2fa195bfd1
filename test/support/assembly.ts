import { relative } from 'node:path';
import { assemble } from '../../scripts/build/assembly.ts';
import { inRoot } from '../../scripts/build/paths.ts';

/** Compiles a test's own AssemblyScript, with every index checked. `doubles` puts numbers where its functions can reach. */
export async function instantiate(file) {
  const { binary } = await assemble(relative(inRoot(), file), { checked: true });
  const memory = new WebAssembly.Memory({ initial: 1024 });
  const { exports } = (await WebAssembly.instantiate(binary, { env: { memory } })).instance;
  function doubles(values) {
    const handle = exports.doubles(values.length);
    const array = new Float64Array(memory.buffer, new Uint32Array(memory.buffer, handle)[1], values.length);
    array.set(values);
    return { handle, array };
  }
  return { ...exports, doubles };
}
