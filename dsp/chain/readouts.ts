/** Places in `Chain.readouts`, where the modules that are on report what they are doing. */
export const READOUT = {
  /** The upper edge in use; 0 while there is none. */
  trebleEdgeHz: 0,
  /** Between the output's channels, -1 to 1. */
  widenCorrelation: 1,
  /** The tracked fundamental; 0 while there is none. */
  palPitchHz: 2,
  /** The depth of modulation reached lately, 0 to 1. */
  palDepth: 3,
  /** The cone's estimated peak travel lately, as a multiple of the limit. */
  excursion: 4,
  protectReductionDb: 5,
  /** Of the whole band. */
  limiterReductionDb: 6,
  /** The gain that makes the unprocessed signal as loud as the processed one. */
  compareGainDb: 7,
  /** What the two-band limiter takes from the bass, besides. */
  limiterBassReductionDb: 8,
  /** Adaptive bass: whether a bass part plays (0 to 1), its note, and the harmonics' level against it. */
  bassPresence: 9,
  bassPitchHz: 10,
  bassAddedDb: 11,
  /** How far the correction lifts the bass at present, where it lifts it most. */
  extensionDb: 12,
  /** The share of the full lift's added amplitude that this is, 0 to 1. */
  extensionShare: 13,
  levellerGainDb: 14,
} as const;

export const READOUT_COUNT = Object.keys(READOUT).length;
