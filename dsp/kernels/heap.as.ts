// AssemblyScript.

/** Memory that has never been used, and so holds zeros. The address is a multiple of 16. */
export function allocate(bytes: i32): usize {
  return heap.alloc(bytes);
}

/** Frees all that was allocated, and leaves zeros. */
export function freeAll(): void {
  const end = heap.alloc(0);
  memory.fill(__heap_base, 0, end - __heap_base);
  heap.reset();
}
