// Analogue low-pass prototypes with the edge of the pass band at 1 rad/s. These allocate: they are for set-up.
import { dbToGain } from './maths.ts';

/** A real pole (`im` is 0) or a conjugate pair, and a pair of zeros at +-j `zero` (Infinity where there is none). */
export class Pole {
  readonly radius: f64;

  constructor(
    readonly re: f64,
    readonly im: f64,
    readonly zero: f64,
  ) {
    this.radius = Math.sqrt(re * re + im * im);
  }
}

export class Prototype {
  /** One for each section. */
  readonly poles: StaticArray<Pole>;
  /** The gain at 0 rad/s. */
  readonly gain: f64;

  constructor(
    readonly order: i32,
    rippleDb: f64,
  ) {
    this.poles = new StaticArray<Pole>((order + 1) >> 1);
    this.gain = order & 1 ? 1 : dbToGain(-rippleDb);
  }

  /** 0 for the real pole of an odd order, and up to (order - 1) / order. */
  positionOf(pole: i32): f64 {
    return f64(2 * pole + 1 - (this.order & 1)) / this.order;
  }
}

function onEllipse(order: i32, rippleDb: f64, width: f64, height: f64): Prototype {
  const prototype = new Prototype(order, rippleDb);
  for (let pole = 0; pole < prototype.poles.length; pole++) {
    const angle = (prototype.positionOf(pole) * Math.PI) / 2;
    prototype.poles[pole] = new Pole(-width * Math.cos(angle), height * Math.sin(angle), Infinity);
  }
  return prototype;
}

function rippleFactor(levelDb: f64): f64 {
  return Math.sqrt(dbToGain(2 * levelDb) - 1);
}

/** 3 dB down at the edge. */
export function butterworth(order: i32): Prototype {
  return onEllipse(order, 0, 1, 1);
}

/** Chebyshev type I: `rippleDb` down at the edge. */
export function chebyshev(order: i32, rippleDb: f64): Prototype {
  const spread = Math.asinh(1 / rippleFactor(rippleDb)) / order;
  return onEllipse(order, rippleDb, Math.sinh(spread), Math.cosh(spread));
}

/** The elliptic integral of the first kind, F(angle | m), by Carlson's duplication (DLMF 19.25.5, 19.26.18). */
function ellipticF(angle: f64, m: f64): f64 {
  const sine = Math.sin(angle);
  let x = Math.cos(angle) ** 2;
  let y = 1 - m * sine * sine;
  let z = 1.0;
  for (let round = 0; round < 40; round++) {
    const shift = Math.sqrt(x * y) + Math.sqrt(y * z) + Math.sqrt(z * x);
    x = (x + shift) / 4;
    y = (y + shift) / 4;
    z = (z + shift) / 4;
  }
  return sine / Math.sqrt(x);
}

function ellipticK(m: f64): f64 {
  return ellipticF(Math.PI / 2, m);
}

class Jacobi {
  constructor(
    readonly sn: f64,
    readonly cn: f64,
    readonly dn: f64,
  ) {}
}

/** Jacobi's functions of (u | m), by the descending Landen transformation (Abramowitz and Stegun 16.12). */
function jacobi(u: f64, m: f64): Jacobi {
  if (m < 1e-20) return new Jacobi(Math.sin(u), Math.cos(u), 1);
  const k = m / (1 + Math.sqrt(1 - m)) ** 2;
  const next = jacobi(u / (1 + k), k * k);
  const square = k * next.sn * next.sn;
  const divisor = 1 + square;
  return new Jacobi(((1 + k) * next.sn) / divisor, (next.cn * next.dn) / divisor, (1 - square) / divisor);
}

/** Cauer's elliptic filter: `rippleDb` down at the edge, and at least `stopDb` down in the stop band. */
export function elliptic(order: i32, rippleDb: f64, stopDb: f64): Prototype {
  const ripple = rippleFactor(rippleDb);
  const discrimination = (ripple / rippleFactor(stopDb)) ** 2;
  // The degree equation gives the nome, and the nome the selectivity m (Abramowitz and Stegun 16.38).
  const nome = Math.exp((-Math.PI * ellipticK(1 - discrimination)) / ellipticK(discrimination) / order);
  let m = 16 * nome;
  for (let n = 1; n < 60; n++) m *= ((1 + nome ** (2 * n)) / (1 + nome ** (2 * n - 1))) ** 8;
  const quarterPeriod = ellipticK(m);
  const offset = ellipticF(Math.atan(1 / ripple), 1 - discrimination) / (order * ellipticK(discrimination));
  const v = jacobi(offset * quarterPeriod, 1 - m);
  const prototype = new Prototype(order, rippleDb);
  for (let pole = 0; pole < prototype.poles.length; pole++) {
    const u = jacobi(prototype.positionOf(pole) * quarterPeriod, m);
    const divisor = 1 - (u.dn * v.sn) ** 2;
    const re = (-u.cn * u.dn * v.sn * v.cn) / divisor;
    prototype.poles[pole] = new Pole(re, (u.sn * v.dn) / divisor, 1 / (Math.sqrt(m) * u.sn));
  }
  return prototype;
}
