// AssemblyScript. Samples are f64 and true peaks f32. In mono, left and right are one array.
import { clearBytes } from '../kernels/block.as';
import { flushed, larger, pair, storePair, weighed } from '../kernels/parts/stereo.as';
import { BASS_HOLD_MS, cellFramesAt, cellsIn, Envelope } from './parts/envelope.as';
import { HalfCycleHold } from './parts/half-cycle-hold.as';
import { LookAhead } from './parts/look-ahead.as';

/** 0.1 dB, for the peaks that a very short attack adds. */
const SHORT_ATTACK_MARGIN: f64 = 0.003;
/** The bass's own peak is read through one pole at this frequency, and raised by what that takes from 110 Hz. */
const BASS_CORNER_HZ: f64 = 500;
const BASS_MAKE_UP: f64 = 1.025;

/** Whether any of these floats reaches the limit. The count is a multiple of 4. */
function reaches(floats: usize, count: i32, limit: f32): bool {
  let largest = f32x4.splat(0);
  for (let at = floats; at < floats + (count << 2); at += 16) largest = f32x4.pmax(largest, v128.load(at));
  return v128.any_true(f32x4.ge(largest, f32x4.splat(limit)));
}

/** Holds as much of each peak as the bass alone has, from crest to crest, so that a fast release cannot reshape the bass. */
class BassHold {
  private readonly share: f64;
  private readonly ofBass: HalfCycleHold;
  private readonly ofAll: HalfCycleHold;
  private bass: v128 = f64x2.splat(0);

  constructor(rateHz: f64) {
    this.share = 1 - Math.exp((-2 * Math.PI * BASS_CORNER_HZ * cellFramesAt(rateHz)) / rateHz);
    this.ofBass = new HalfCycleHold(rateHz);
    this.ofAll = new HalfCycleHold(rateHz);
  }

  reset(): void {
    this.ofBass.reset();
    this.ofAll.reset();
    this.bass = f64x2.splat(0);
  }

  /** Raises the peak of each cell. It never exceeds a recent one. */
  raise(left: usize, right: usize, peaks: StaticArray<f64>, cellFrames: i32): void {
    const share = f64x2.splat(this.share / cellFrames);
    const kept = f64x2.splat(1 - this.share);
    const makeUp = f64x2.splat(BASS_MAKE_UP);
    let bass = this.bass;
    for (let cell = 0; cell < peaks.length; cell++) {
      let sum = f64x2.splat(0);
      for (let n = 0; n < cellFrames; n++, left += 8, right += 8) sum = f64x2.add(sum, pair(left, right));
      bass = weighed(kept, bass, share, sum);
      const ofBass = this.ofBass.next(f64x2.mul(makeUp, f64x2.abs(bass)), bass);
      const ofAll = this.ofAll.next(f64x2.splat(peaks[cell]), bass);
      peaks[cell] = max(peaks[cell], larger(f64x2.pmin(ofBass, ofAll)));
    }
    this.bass = flushed(bass);
  }
}

/**
 * A look-ahead limiter with one gain for all channels. The envelope smooths 1 - gain^(1/4), which is nearly as even as
 * decibels and needs no logarithm.
 */
class PeakLimiter {
  ceiling: f64 = 0;
  readonly envelope: Envelope;
  private readonly lookAhead: LookAhead;
  private readonly shortAttack: bool;
  /** Without one, every peak is held for `BASS_HOLD_MS`. */
  private readonly bassHold: BassHold | null;
  /** That of the last frame. */
  private gain: f64 = 1;

  constructor(rateHz: f64, quantumFrames: i32, lookAheadFrames: i32, reachFrames: i32, shortAttack: bool, fast: bool) {
    const cellFrames = cellFramesAt(rateHz);
    // One cell goes to the straight line between cells, so that the gain is down for the whole of a peak's cell.
    const attackCells = (lookAheadFrames - reachFrames) / cellFrames - 1;
    // At the least, the gain stays down for the frames after a peak that it is interpolated from.
    const holdCells = fast ? lookAheadFrames / cellFrames + 2 : cellsIn(BASS_HOLD_MS, rateHz);
    this.envelope = new Envelope(rateHz, quantumFrames, attackCells, holdCells);
    this.lookAhead = new LookAhead(lookAheadFrames);
    this.shortAttack = shortAttack;
    this.bassHold = fast ? new BassHold(rateHz) : null;
  }

  reset(): void {
    const bassHold = this.bassHold;
    if (bassHold) bassHold.reset();
    this.envelope.reset();
    this.lookAhead.reset();
    this.gain = 1;
  }

  /** Gives the reduction in dB. */
  process(left: usize, right: usize, truePeaks: usize): f64 {
    const envelope = this.envelope;
    const bassHold = this.bassHold;
    const frames = envelope.depths.length * envelope.cellFrames;
    if (envelope.deepest > 0 || this.shortAttack || reaches(truePeaks, frames, f32(this.ceiling))) {
      this.findPeaks(left, right, truePeaks);
      if (bassHold) bassHold.raise(left, right, envelope.depths, envelope.cellFrames);
      this.turnPeaksToDepths();
    } else {
      if (bassHold) bassHold.reset();
      clearBytes(changetype<usize>(envelope.depths), envelope.depths.length << 3);
    }
    this.lookAhead.process(left, right, frames);
    if (!envelope.process()) return 0;
    this.applyGain(left, right);
    return (4 * Math.log(1 / (1 - envelope.deepest))) / (Math.LN10 / 20);
  }

  /** Puts each cell's true peak in `depths`. With a short attack its sample peaks count too: they are known earlier. */
  private findPeaks(left: usize, right: usize, truePeaks: usize): void {
    const peaks = this.envelope.depths;
    const cellFrames = this.envelope.cellFrames;
    for (let cell = 0, n = 0; cell < peaks.length; cell++) {
      let peak = f64x2.splat(0);
      for (const end = n + cellFrames; n < end; n++) {
        peak = f64x2.pmax(peak, f64x2.splat(load<f32>(truePeaks + (n << 2))));
        if (this.shortAttack) peak = f64x2.pmax(peak, f64x2.abs(pair(left + (n << 3), right + (n << 3))));
      }
      peaks[cell] = larger(peak);
    }
  }

  private turnPeaksToDepths(): void {
    const depths = this.envelope.depths;
    for (let cell = 0; cell < depths.length; cell++) {
      const depth = depths[cell] > this.ceiling ? 1 - sqrt(sqrt(this.ceiling / depths[cell])) : 0;
      depths[cell] = this.shortAttack ? depth + min(depth, SHORT_ATTACK_MARGIN * (1 - depth)) : depth;
    }
  }

  /** The gain runs straight to that of each cell's depth. */
  private applyGain(left: usize, right: usize): void {
    const depths = this.envelope.depths;
    const cellFrames = this.envelope.cellFrames;
    const share = 1.0 / cellFrames;
    let gain = this.gain;
    for (let cell = 0; cell < depths.length; cell++) {
      const root = (1 - depths[cell]) * (1 - depths[cell]);
      const step = (root * root - gain) * share;
      for (let n = 0; n < cellFrames; n++, left += 8, right += 8) {
        gain += step;
        storePair(left, right, f64x2.mul(f64x2.splat(gain), pair(left, right)));
      }
      gain = root * root;
    }
    this.gain = gain;
  }
}

/** The true peaks come `reachFrames` late. A `fast` limiter holds a peak no longer than the bass in it needs. */
export function createPeakLimiter(
  rateHz: f64,
  quantumFrames: i32,
  lookAheadFrames: i32,
  reachFrames: i32,
  shortAttack: bool,
  fast: bool,
): PeakLimiter {
  return new PeakLimiter(rateHz, quantumFrames, lookAheadFrames, reachFrames, shortAttack, fast);
}

/** `settings` holds the ceiling as a gain, and the envelope's release and sustain in ms. */
export function configurePeakLimiter(limiter: PeakLimiter, settings: usize): void {
  limiter.ceiling = load<f64>(settings);
  limiter.envelope.releaseMs = load<f64>(settings, 8);
  limiter.envelope.sustainMs = load<f64>(settings, 16);
}

export function resetPeakLimiter(limiter: PeakLimiter): void {
  limiter.reset();
}

export function runPeakLimiter(
  limiter: PeakLimiter,
  left: usize,
  right: usize,
  truePeaks: usize,
  reductionDb: usize,
): void {
  store<f64>(reductionDb, limiter.process(left, right, truePeaks));
}
