/** A sample over this (+24 dBFS) is a fault upstream, not programme. Slow detectors ignore it. */
export const FAULT_AMPLITUDE = 16;
/** They go on doing so for this long, until it has left their windows and filters. */
export const FAULT_SECONDS = 0.35;
