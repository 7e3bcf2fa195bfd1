/** A sample over this (+24 dBFS) is a fault upstream, not programme. Slow detectors ignore it. */
export const FAULT_AMPLITUDE: f64 = 16;
/** They go on doing so for this long, until it has left their windows and filters. */
export const FAULT_SECONDS: f64 = 0.35;

/** How long the detectors must go on ignoring the signal, after `seconds` of it with this peak. */
export function faultSecondsLeft(before: f64, peak: f64, seconds: f64): f64 {
  return peak > FAULT_AMPLITUDE ? FAULT_SECONDS : Math.max(0, before - seconds);
}
