/** The whole chain's latency. The plugins' header is generated from this, so that they know it without an engine. */
export const LATENCY_MS = { full: 100, low: 6 } as const;

/** How long the output may go on after the input has ended, latency included. */
export const TAIL_MS = 1000;

const framesIn = (ms: number, rateHz: number): number => Math.floor((rateHz * ms) / 1000);

export const latencyFrames = (rateHz: number, lowLatency: boolean): number =>
  framesIn(lowLatency ? LATENCY_MS.low : LATENCY_MS.full, rateHz);

/** The chain gathers its input into quanta of this many frames, a power of two. That is part of its latency. */
export const quantumFrames = (rateHz: number, lowLatency: boolean): number =>
  2 ** Math.floor(Math.log2(framesIn(lowLatency ? 0.75 : 1.5, rateHz)));

/** The share of the one stage that takes what the quantum and the other stages leave. */
export const REMAINDER = 'remainder';

/** A stage's share of the latency, for each choice of `latency`. It may be 0. */
export interface LatencyShare {
  readonly fullMs: number | typeof REMAINDER;
  readonly lowMs: number | typeof REMAINDER;
}

/** Each share in frames. With the quantum they add up to `latencyFrames`. */
export function shareLatency(shares: readonly LatencyShare[], rateHz: number, lowLatency: boolean): number[] {
  const wanted = shares.map(({ fullMs, lowMs }) => (lowLatency ? lowMs : fullMs));
  const budgets = wanted.map((ms) => (ms === REMAINDER ? 0 : framesIn(ms, rateHz)));
  const available = latencyFrames(rateHz, lowLatency) - quantumFrames(rateHz, lowLatency);
  const remainder = budgets.reduce((left, frames) => left - frames, available);
  if (remainder < 0) throw new RangeError(`The stages ask for ${-remainder} frames more than the chain's latency`);
  if (wanted.filter((ms) => ms === REMAINDER).length !== 1)
    throw new RangeError('Exactly one stage must take the remainder of the latency');
  budgets[wanted.indexOf(REMAINDER)] = remainder;
  return budgets;
}
