// How much room a sample rate leaves for new treble. Portable: see docs/dsp.md.

/** Nothing is added above this: it would only heat tweeters. */
const CEILING_HZ = 22000;
/** A new band narrower than this ratio, about a semitone, is not made. */
export const MIN_ROOM = 1.06;
/** Audio that reaches past this is full-band: converters and the better codecs end at 20 kHz. */
export const HIGHEST_EDGE_HZ = 19400;

/** The highest frequency that the new band may reach. */
export function ceilingHz(rateHz: number): number {
  return Math.min(CEILING_HZ, 0.48 * rateHz);
}
