import { ASSUMED_EXCURSION, ASSUMED_Q, RESPONSE_HZ, RESPONSE_POINTS } from './points.ts';

/** Points of [Hz, dB] in rising order of frequency. */
export type Curve = readonly (readonly [number, number])[];

/** What is known of a loudspeaker beyond its cutoff and angle, which are parameters. */
export interface LoudspeakerModel {
  /** With the pass band at 0 dB. */
  readonly response?: Curve;
  /** A ready-made tuning, which the correction plays in place of the response's inverse. */
  readonly correction?: Curve;
  /** The driver in a closed box (Larsen and Aarts 2002, Appendix 1). */
  readonly box?: {
    readonly resonanceHz: number;
    readonly q: number;
    /** The cone's peak travel for a full-scale sine far below resonance, as a multiple of its rated travel. */
    readonly fullScaleExcursion?: number;
  };
}

/**
 * A model as numbers at fixed places, so that it reaches the audio path and is smoothed like the parameters. Each `has` is 1
 * or 0, and between the two during a change. What is absent has harmless values to start from.
 */
export const PROFILE = {
  hasResponse: 0,
  hasBox: 1,
  resonanceHz: 2,
  q: 3,
  fullScaleExcursion: 4,
  responseDb: 5,
  hasCorrection: 5 + RESPONSE_POINTS,
  correctionDb: 6 + RESPONSE_POINTS,
} as const;
export const PROFILE_LENGTH = PROFILE.correctionDb + RESPONSE_POINTS;

/** A curve's level at a frequency: straight between points on a logarithmic axis, and level beyond its ends. */
export function levelAt(response: Curve, hz: number): number {
  const above = response.findIndex(([pointHz]) => pointHz >= hz);
  if (above <= 0) return response[above === 0 ? 0 : response.length - 1][1];
  const [[lowHz, lowDb], [highHz, highDb]] = [response[above - 1], response[above]];
  return lowDb + ((highDb - lowDb) * Math.log(hz / lowHz)) / Math.log(highHz / lowHz);
}

/** The loudspeaker's level by its curve. Below the first point it falls by 12 dB an octave, as a closed box does. */
export const curveDb = (response: Curve, hz: number): number =>
  levelAt(response, hz) + 40 * Math.log10(Math.min(1, hz / response[0][0]));

/** A model that is written by hand could otherwise fill the filters with NaN. */
function checkLoudspeaker({ response = [], correction = [], box }: LoudspeakerModel): void {
  for (const [name, curve] of Object.entries({ response, correction })) {
    const wrong = curve.findIndex(
      ([hz, db], point) => !(hz > 0 && hz >= (curve[point - 1]?.[0] ?? 0) && Number.isFinite(hz + db)),
    );
    if (wrong >= 0)
      throw new RangeError(`loudspeaker.${name}[${wrong}] must be [Hz, dB], in rising order of frequency`);
  }
  for (const [name, value] of box
    ? Object.entries({ resonanceHz: box.resonanceHz, q: box.q, fullScaleExcursion: box.fullScaleExcursion ?? 1 })
    : []) {
    if (!(value > 0 && value < Infinity)) throw new RangeError(`loudspeaker.box.${name} must be a positive number`);
  }
}

/** Throws a RangeError that names what is wrong with the model. */
export function packLoudspeaker({ response, correction, box }: LoudspeakerModel): Float64Array {
  checkLoudspeaker({ response, correction, box });
  const profile = new Float64Array(PROFILE_LENGTH);
  profile[PROFILE.hasBox] = box ? 1 : 0;
  profile[PROFILE.resonanceHz] = box?.resonanceHz ?? 300;
  profile[PROFILE.q] = box?.q ?? ASSUMED_Q;
  profile[PROFILE.fullScaleExcursion] = box?.fullScaleExcursion ?? ASSUMED_EXCURSION;
  if (response?.length) {
    profile[PROFILE.hasResponse] = 1;
    profile.set(
      RESPONSE_HZ.map((hz) => curveDb(response, hz)),
      PROFILE.responseDb,
    );
  }
  if (correction?.length) {
    profile[PROFILE.hasCorrection] = 1;
    profile.set(
      RESPONSE_HZ.map((hz) => levelAt(correction, hz)),
      PROFILE.correctionDb,
    );
  }
  return profile;
}
