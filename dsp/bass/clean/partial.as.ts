/** More than the cutoff's greatest multiple of the lowest partial, and the harmonics that follow it. */
export const MAX_ORDER = 128;

/** The state of one harmonic that is made from a partial. Its phases are less its order times the partial's. */
export class Harmonic {
  amplitude: f64 = 0;
  /** Its phase, and that of what it locks to. */
  offset: f64 = 0;
  target: f64 = 0;
  /** True while it is locked to one of a stronger partial. */
  paired: boolean = false;
}

/** One sinusoid of the bass, followed from hop to hop, and the state of the harmonics made from it. */
export class Partial {
  /** False once it is lost. It then fades out over a hop. */
  present: boolean = false;
  /** True on its first hop. */
  fresh: boolean = false;
  /** Its frequency, in bins. */
  bin: f64 = 0;
  /** Its amplitude and phase in the middle of the window. */
  re: f64 = 0;
  im: f64 = 0;
  /** The spectrum's weight at its frequency, and its power with that weight. */
  weight: f64 = 0;
  power: f64 = 0;
  /** Since the spectrum last had a peak here. */
  hopsUnseen: i32 = 0;
  /** Its weighted amplitude at the end of this hop, which moves faster than the window can. */
  amplitude: f64 = 0;

  /** For adaptive bass: its recent frequency in bins, and how far it has lately been off that, as a fraction. */
  recentBin: f64 = 0;
  drift: f64 = 0;
  /** From 0 to 1, how far it counts as true bass; and its harmonics' amplitude over its own. */
  trust: f64 = 0;
  gain: f64 = 0;
  /** The power that its harmonics would need with nothing else playing, over what they need to stand out. */
  floorShare: f64 = 0;
  /** From 0 to 1, how far it is a kick's. */
  kick: f64 = 0;
  /** By order: the power of the note's own harmonic over the partial's. */
  readonly timbre: Float64Array = new Float64Array(MAX_ORDER);

  /** Where its oscillators stood at the end of the last hop: in turns, and in turns a hop. */
  phase: f64 = 0;
  speed: f64 = 0;
  /** The orders of the harmonics that sounded then. There were none if `lastOrder` is 0. */
  firstOrder: i32 = 0;
  lastOrder: i32 = 0;
  /** By order. The harmoniser makes them, since a partial that only steers a device has none. */
  readonly harmonics: StaticArray<Harmonic> = new StaticArray<Harmonic>(MAX_ORDER);
}
