// libFLAC's C interface, on the WebAssembly build in the package libflacjs. That package's own JavaScript is not used:
// it cannot load its module on Node 18 and later.
import { readFileSync } from 'node:fs';
import { LIBFLAC_PATH } from '../paths.ts';

/** How the module was linked. These hold for libflacjs 5.6.0, which is why package.json pins it. */
const LINKED = { pages: 256, maxPages: 32768, tableLength: 22, heapStart: 5257216, heapTopAddress: 14176 };
const PAGE_BYTES = 65536;

type CFunction = (...integers: number[]) => number;

let compiled: WebAssembly.Module | undefined;

/** A function table takes only WebAssembly functions, so this passes a function through a module that re-exports it. */
function asWebAssembly(callback: (...integers: number[]) => unknown, parameters: number, results: 0 | 1): unknown {
  const integers = (count: number): number[] => [count, ...Array<number>(count).fill(0x7f)];
  const section = (id: number, entry: number[]): number[] => [id, entry.length + 1, 1, ...entry];
  const name = [1, 'f'.charCodeAt(0)];
  const bytes = Uint8Array.of(
    ...Buffer.from('\0asm\x01\0\0\0'),
    ...section(1, [0x60, ...integers(parameters), ...integers(results)]),
    ...section(2, [...name, ...name, 0, 0]),
    ...section(7, [...name, 0, 0]),
  );
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { f: { f: callback } }).exports.f;
}

/** One encoder's own copy of the library. Nothing needs freeing: the memory goes with the object. */
export class LibFlac {
  readonly c: Readonly<Record<string, CFunction>>;
  private readonly memory = new WebAssembly.Memory({ initial: LINKED.pages, maximum: LINKED.maxPages });
  private readonly table = new WebAssembly.Table({
    element: 'anyfunc',
    initial: LINKED.tableLength,
    maximum: LINKED.tableLength + 5,
  });

  constructor() {
    const { memory, table } = this;
    const unused = (): number => 0;
    const env = {
      memory,
      table,
      emscripten_resize_heap: (size: number) => memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE_BYTES)),
      emscripten_memcpy_big: (to: number, from: number, length: number) =>
        void this.bytes(0).copyWithin(to, from, from + length),
      round: (value: number) => Math.sign(value) * Math.round(Math.abs(value)),
      setTempRet0: unused,
    };
    const files = { fd_close: unused, fd_read: unused, fd_write: unused, fd_seek: unused };
    compiled ??= new WebAssembly.Module(readFileSync(LIBFLAC_PATH));
    this.c = new WebAssembly.Instance(compiled, { env, wasi_snapshot_preview1: files }).exports as Record<
      string,
      CFunction
    >;
    this.integers(LINKED.heapTopAddress, 1)[0] = LINKED.heapStart;
    this.c.__wasm_call_ctors();
  }

  /** A view, valid until the library is next called. */
  bytes(address: number, length?: number): Buffer {
    return Buffer.from(this.memory.buffer, address, length);
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, length);
  }

  /** A C function pointer. The counts are those of the C declaration. */
  pointerTo(parameters: number, results: 0 | 1, callback: (...integers: number[]) => unknown): number {
    const index = this.table.grow(1);
    this.table.set(index, asWebAssembly(callback, parameters, results));
    return index;
  }
}
