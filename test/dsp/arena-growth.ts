/** How many bytes of its arena a chain takes during some work. Nothing there is ever freed. */
export function arenaGrowth({ arena }, work) {
  const [first, second] = [arena.kernels.allocate(0), arena.kernels.allocate(0)];
  work();
  return arena.kernels.allocate(0) - second - (second - first);
}
