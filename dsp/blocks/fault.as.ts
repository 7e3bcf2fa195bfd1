/** A sample over this (+24 dBFS) is a fault upstream, not programme. Slow detectors ignore it. */
export const FAULT_AMPLITUDE: f64 = 16;
/** They go on doing so for this long, until it has left their windows and filters. */
export const FAULT_SECONDS: f64 = 0.35;
