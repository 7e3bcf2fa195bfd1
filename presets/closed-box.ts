// A driver in a closed box: Larsen and Aarts 2002, Appendix 1, in the figures that a data sheet gives.
import type { ThieleSmall } from './schema.ts';

const AIR_KG_PER_M3 = 1.204;
const SOUND_M_PER_S = 343.2;
const AIR_STIFFNESS_PA = AIR_KG_PER_M3 * SOUND_M_PER_S ** 2;

export interface ClosedBox {
  readonly resonanceHz: number;
  readonly q: number;
  /** Where the response is 3 dB under the pass band. */
  readonly cutoffHz: number;
  /** Acoustic over electrical power in the pass band. Needs Qes and Vas. */
  readonly efficiency?: number;
  /** The cone's peak travel for a full-scale sine far below resonance. Needs Vas, Re, Sd and the voltage. */
  readonly fullScaleTravelMm?: number;
}

export function closedBox({
  fsHz,
  qts,
  qes,
  vasLitres,
  reOhms,
  sdCm2,
  boxLitres,
  fullScaleVolts,
}: ThieleSmall): ClosedBox {
  // The air adds its spring (equation 17) to the suspension's, which raises the resonance (equation 13) and Q alike.
  const stiffening = vasLitres && boxLitres ? 1 + vasLitres / boxLitres : 1;
  const resonanceHz = fsHz * Math.sqrt(stiffening);
  const q = qts * Math.sqrt(stiffening);
  const damping = 1 / (2 * q * q) - 1;
  const box = { resonanceHz, q, cutoffHz: resonanceHz * Math.sqrt(damping + Math.hypot(damping, 1)) };
  if (!vasLitres) return box;

  const omega = 2 * Math.PI * fsHz;
  const vasM3 = vasLitres / 1000;
  // Equation 15, with the mass and Bl written in terms of Vas and Qes.
  const efficiency = qes && (omega ** 3 * vasM3) / (2 * Math.PI * SOUND_M_PER_S ** 3 * qes);
  if (!reOhms || !sdCm2 || !fullScaleVolts) return { ...box, efficiency };

  const suspensionNPerM = (AIR_STIFFNESS_PA * (sdCm2 / 1e4) ** 2) / vasM3;
  // Qts in place of an unknown Qes overstates the force, which errs on the safe side.
  const blTm = Math.sqrt((reOhms * suspensionNPerM) / (omega * (qes ?? qts)));
  // Equation 10 far below resonance, where the springs alone hold the cone.
  const forceN = (blTm * Math.SQRT2 * fullScaleVolts) / reOhms;
  return { ...box, efficiency, fullScaleTravelMm: (1000 * forceN) / (suspensionNPerM * stiffening) };
}

/** The cone's travel at a frequency, as a part of its travel far below resonance (equation 10). */
export function relativeTravel({ resonanceHz, q }: Pick<ClosedBox, 'resonanceHz' | 'q'>, hz: number): number {
  const ratio = hz / resonanceHz;
  return 1 / Math.hypot(1 - ratio * ratio, ratio / q);
}

/** The level against the pass band. It follows the cone's acceleration, which gives equation 16 its slope. */
export const responseDb = (box: ClosedBox, hz: number): number =>
  20 * Math.log10((hz / box.resonanceHz) ** 2 * relativeTravel(box, hz));

/** The level that one watt gives at one metre, into half space. */
export const sensitivityDb = (efficiency: number): number =>
  10 * Math.log10((efficiency * AIR_KG_PER_M3 * SOUND_M_PER_S) / (2 * Math.PI) / 20e-6 ** 2);
