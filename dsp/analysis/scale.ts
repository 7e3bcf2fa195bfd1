// The scales that the analysis and the editor's pictures share.

export const LOWEST_HZ = 20;
export const POINTS_PER_OCTAVE = 24;
/** Stands for silence, since JSON has no infinity. */
export const SILENCE_DB = -120;

/** The frequency of one of a spectrum's points. */
export const pointHz = (point: number): number => LOWEST_HZ * 2 ** (point / POINTS_PER_OCTAVE);

/** A level to a tenth of a decibel, and never under `SILENCE_DB`. */
export const shownDb = (levelDb: number): number => (levelDb > SILENCE_DB ? Math.round(10 * levelDb) / 10 : SILENCE_DB);
