// Analogue low-pass prototypes with the edge of the pass band at 1 rad/s. These allocate: they are for set-up.

/** A real pole (`im` is 0) or a conjugate pair, and a pair of zeros at +-j `zero` (Infinity where there is none). */
export interface Pole {
  readonly re: number;
  readonly im: number;
  readonly zero: number;
}

export interface Prototype {
  readonly poles: readonly Pole[];
  /** The gain at 0 rad/s. */
  readonly gain: number;
}

/** One pole for each section: `place` gets 0 for the real pole of an odd order, and up to (order - 1) / order. */
function prototype(order: number, rippleDb: number, place: (position: number) => Pole): Prototype {
  const poles = Array.from({ length: Math.ceil(order / 2) }, (_, k) => place((2 * k + 1 - (order % 2)) / order));
  return { poles, gain: order % 2 ? 1 : 10 ** (-rippleDb / 20) };
}

const onEllipse = (position: number, width: number, height: number): Pole => ({
  re: -width * Math.cos((position * Math.PI) / 2),
  im: height * Math.sin((position * Math.PI) / 2),
  zero: Infinity,
});

const rippleFactor = (levelDb: number): number => Math.sqrt(10 ** (levelDb / 10) - 1);

/** 3 dB down at the edge. */
export const butterworth = (order: number): Prototype => prototype(order, 0, (position) => onEllipse(position, 1, 1));

/** Chebyshev type I: `rippleDb` down at the edge. */
export function chebyshev(order: number, rippleDb: number): Prototype {
  const spread = Math.asinh(1 / rippleFactor(rippleDb)) / order;
  return prototype(order, rippleDb, (position) => onEllipse(position, Math.sinh(spread), Math.cosh(spread)));
}

/** The elliptic integral of the first kind, F(angle | m), by Carlson's duplication (DLMF 19.25.5, 19.26.18). */
function ellipticF(angle: number, m: number): number {
  let [x, y, z] = [Math.cos(angle) ** 2, 1 - m * Math.sin(angle) ** 2, 1];
  for (let round = 0; round < 40; round++) {
    const shift = Math.sqrt(x * y) + Math.sqrt(y * z) + Math.sqrt(z * x);
    [x, y, z] = [(x + shift) / 4, (y + shift) / 4, (z + shift) / 4];
  }
  return Math.sin(angle) / Math.sqrt(x);
}

const ellipticK = (m: number): number => ellipticF(Math.PI / 2, m);

/** Jacobi's sn, cn and dn of (u | m), by the descending Landen transformation (Abramowitz and Stegun 16.12). */
function jacobi(u: number, m: number): [number, number, number] {
  if (m < 1e-20) return [Math.sin(u), Math.cos(u), 1];
  const k = m / (1 + Math.sqrt(1 - m)) ** 2;
  const [sn, cn, dn] = jacobi(u / (1 + k), k * k);
  const divisor = 1 + k * sn * sn;
  return [((1 + k) * sn) / divisor, (cn * dn) / divisor, (1 - k * sn * sn) / divisor];
}

/** Cauer's elliptic filter: `rippleDb` down at the edge, and at least `stopDb` down in the stop band. */
export function elliptic(order: number, rippleDb: number, stopDb: number): Prototype {
  const ripple = rippleFactor(rippleDb);
  const discrimination = (ripple / rippleFactor(stopDb)) ** 2;
  // The degree equation gives the nome, and the nome the selectivity m (Abramowitz and Stegun 16.38).
  const nome = Math.exp((-Math.PI * ellipticK(1 - discrimination)) / ellipticK(discrimination) / order);
  let m = 16 * nome;
  for (let n = 1; n < 60; n++) m *= ((1 + nome ** (2 * n)) / (1 + nome ** (2 * n - 1))) ** 8;
  const quarterPeriod = ellipticK(m);
  const offset = ellipticF(Math.atan(1 / ripple), 1 - discrimination) / (order * ellipticK(discrimination));
  const [sv, cv, dv] = jacobi(offset * quarterPeriod, 1 - m);
  return prototype(order, rippleDb, (position) => {
    const [sn, cn, dn] = jacobi(position * quarterPeriod, m);
    const divisor = 1 - (dn * sv) ** 2;
    return { re: (-cn * dn * sv * cv) / divisor, im: (sn * dv) / divisor, zero: 1 / (Math.sqrt(m) * sn) };
  });
}
