// AssemblyScript.

/** Memory that has never been used, and so holds zeros. The address is a multiple of 16. */
export function allocate(bytes: i32): usize {
  return heap.alloc(bytes);
}
