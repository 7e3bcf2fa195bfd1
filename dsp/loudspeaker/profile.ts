/** What is known of a loudspeaker beyond its cutoff and angle, which are parameters. */
export interface LoudspeakerModel {
  /** Points of [Hz, dB] in rising order of frequency, with the pass band at 0 dB. */
  readonly response?: readonly (readonly [number, number])[];
  /** The driver in a closed box (Larsen and Aarts 2002, Appendix 1). */
  readonly box?: {
    readonly resonanceHz: number;
    readonly q: number;
    /** The cone's peak travel for a full-scale sine far below resonance, as a multiple of its rated travel. */
    readonly fullScaleExcursion: number;
  };
}

/** The profile's response has this many points, a sixth of an octave apart from 20 Hz up. */
export const RESPONSE_POINTS = 61;
export const RESPONSE_HZ = Float64Array.from({ length: RESPONSE_POINTS }, (_, point) => 20 * 2 ** (point / 6));

/**
 * A model as numbers at fixed places, so that it reaches the audio path and glides like parameters do. Each `has` is 1
 * or 0, and between the two during a change. What is absent has harmless values to glide from.
 */
export const PROFILE = {
  hasResponse: 0,
  hasBox: 1,
  resonanceHz: 2,
  q: 3,
  fullScaleExcursion: 4,
  responseDb: 5,
} as const;
export const PROFILE_LENGTH = PROFILE.responseDb + RESPONSE_POINTS;

/** A curve's level at a frequency: straight between points on a logarithmic axis, and level beyond its ends. */
export function levelAt(response: NonNullable<LoudspeakerModel['response']>, hz: number): number {
  const above = response.findIndex(([pointHz]) => pointHz >= hz);
  if (above <= 0) return response[above === 0 ? 0 : response.length - 1][1];
  const [[lowHz, lowDb], [highHz, highDb]] = [response[above - 1], response[above]];
  return lowDb + ((highDb - lowDb) * Math.log(hz / lowHz)) / Math.log(highHz / lowHz);
}

export function packLoudspeaker({ response, box }: LoudspeakerModel): Float64Array {
  const profile = new Float64Array(PROFILE_LENGTH);
  profile[PROFILE.hasBox] = box ? 1 : 0;
  profile[PROFILE.resonanceHz] = box?.resonanceHz ?? 300;
  profile[PROFILE.q] = box?.q ?? Math.SQRT1_2;
  profile[PROFILE.fullScaleExcursion] = box?.fullScaleExcursion ?? 1;
  if (response?.length) {
    profile[PROFILE.hasResponse] = 1;
    profile.set(
      RESPONSE_HZ.map((hz) => levelAt(response, hz)),
      PROFILE.responseDb,
    );
  }
  return profile;
}
