/** The whole chain's latency. The plugins' header is generated from this, so that they know it without an engine. */
export const LATENCY_MS = { full: 100, low: 6 } as const;

/** How long the output may go on after the input has ended, latency included. */
export const TAIL_MS = 1000;

export const latencyFrames = (rateHz: number, lowLatency: boolean): number =>
  Math.floor((rateHz * (lowLatency ? LATENCY_MS.low : LATENCY_MS.full)) / 1000);

/** The frames by which each stage delays the sound, whatever its method and also while it is off. */
export interface Budget {
  /** The chain gathers its input into quanta of this many frames, a power of two. */
  readonly quantum: number;
  readonly treble: number;
  readonly widen: number;
  readonly bass: number;
  readonly protect: number;
  readonly limiter: number;
  readonly modulator: number;
}

/** Shares out the latency. What is left (68 ms and 2.5 ms at least) goes to the stage that gains most from it. */
export function shareLatency(rateHz: number, lowLatency: boolean): Budget {
  const frames = (fullMs: number, lowMs: number): number => Math.floor((rateHz * (lowLatency ? lowMs : fullMs)) / 1000);
  const shares = {
    quantum: 2 ** Math.floor(Math.log2(frames(1.5, 0.75))),
    treble: frames(13.5, 1.25),
    widen: frames(2.5, 0.6),
    bass: 0,
    protect: frames(3, 0.9),
    limiter: frames(4, 0),
    modulator: frames(7.5, 0),
  };
  const rest = Object.values(shares).reduce((left, share) => left - share, latencyFrames(rateHz, lowLatency));
  return lowLatency ? { ...shares, limiter: rest } : { ...shares, bass: rest };
}
