/** More than the cutoff's greatest multiple of the lowest partial, and the harmonics that follow it. */
export const MAX_ORDER = 128;

/** One sinusoid of the bass, followed from hop to hop, and the state of the harmonics made from it. */
export class Partial {
  /** False once it is lost. It then fades out over a hop. */
  present = false;
  /** True on its first hop. */
  fresh = false;
  /** Its frequency, in bins. */
  bin = 0;
  /** Its amplitude and phase in the middle of the window. */
  re = 0;
  im = 0;
  /** The spectrum's weight at its frequency, and its power with that weight. */
  weight = 0;
  power = 0;
  /** Since the spectrum last had a peak here. */
  hopsUnseen = 0;
  /** Its weighted amplitude at the end of this hop, which moves faster than the window can. */
  amplitude = 0;

  /** For adaptive bass: its recent frequency in bins, and how far it has lately been off that, as a fraction. */
  recentBin = NaN;
  drift = NaN;
  /** From 0 to 1, how far it counts as true bass; and its harmonics' amplitude over its own. */
  trust = 0.5;
  gain = NaN;
  /** The power that its harmonics would need with nothing else playing, over what they need to stand out. */
  floorShare = NaN;
  /** From 0 to 1, how far it is a kick's. */
  kick = NaN;
  /** By order: the power of the note's own harmonic over the partial's. */
  readonly timbre = new Float64Array(MAX_ORDER);

  /** Where its oscillators stood at the end of the last hop: in turns, and in turns a hop. */
  phase = 0;
  speed = 0;
  /** The orders of the harmonics that sounded then. There were none if `lastOrder` is 0. */
  firstOrder = 0;
  lastOrder = 0;
  /** By order: the harmonic's amplitude; its phase less the order times the partial's; the same of the input's own. */
  readonly amplitudes = new Float64Array(MAX_ORDER);
  readonly offsets = new Float64Array(MAX_ORDER);
  readonly inputOffsets = new Float64Array(MAX_ORDER);
  /** By order: 1 while the harmonic is locked to one of a stronger partial. */
  readonly paired = new Uint8Array(MAX_ORDER);
}
