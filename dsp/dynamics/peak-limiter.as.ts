// Samples are f64 and true peaks f32. In mono, left and right are one array.
import { DelayLine } from '../blocks/delay.as.ts';
import { gainToDb } from '../blocks/maths.ts';
import { Setup } from '../chain/processor.as.ts';
import { Block, lastOf } from '../kernels/arrays.as.ts';
import { clearBytes } from '../kernels/doubles.as.ts';
import { peakOfFloats } from '../kernels/floats.as.ts';
import { flushed, larger, pair, storePair, weighed } from '../kernels/stereo.as.ts';
import { PEAK_REACH_FRAMES, PeakDetector } from '../meters/peak-detector.as.ts';
import { BASS_HOLD_MS, cellFramesAt, cellsIn, cellsWithin, Envelope } from './envelope.as.ts';
import { HalfCycleHold } from './half-cycle-hold.as.ts';
import { StartPeaks } from './start-peaks.as.ts';

/**
 * With a look-ahead of fewer frames than this, the attack is so steep that it adds peaks of its own. The limiter then also
 * acts on the samples, which it sees before their true peaks, and goes a little deeper.
 */
export const SHORT_ATTACK_FRAMES = 64;
/** 0.1 dB, for the peaks that a very short attack adds. */
const SHORT_ATTACK_MARGIN: f64 = 0.003;
/** The bass's own peak is read through one pole at this frequency, and raised by what that takes from 110 Hz. */
const BASS_CORNER_HZ: f64 = 500;
const BASS_MAKE_UP: f64 = 1.025;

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
export class PeakLimiter {
  private ceiling: f64 = 0;
  private readonly detector: PeakDetector;
  private readonly startPeaks: StartPeaks;
  private readonly envelope: Envelope;
  private readonly lookAhead: DelayLine;
  private readonly shortAttack: boolean;
  /** Without one, every peak is held for `BASS_HOLD_MS`. */
  private readonly bassHold: BassHold | null;
  /** That of the last frame. */
  private gain: f64 = 1;

  /** It looks ahead by the whole of its budget. A `fast` limiter holds a peak no longer than the bass in it needs. */
  constructor(setup: Setup, fast: boolean) {
    const rateHz = setup.rateHz;
    // One cell goes to the straight line between cells, so that the gain is down for the whole of a peak's cell.
    const attackCells = cellsWithin(setup.budgetFrames - PEAK_REACH_FRAMES, rateHz) - 1;
    // At the least, the gain stays down for the frames after a peak that it is interpolated from.
    const holdCells = fast ? cellsWithin(setup.budgetFrames, rateHz) + 2 : cellsIn(BASS_HOLD_MS, rateHz);
    this.detector = new PeakDetector(setup.channels, setup.quantumFrames);
    this.startPeaks = new StartPeaks(setup);
    this.envelope = new Envelope(rateHz, setup.quantumFrames, attackCells, holdCells);
    this.lookAhead = new DelayLine(setup.channels, setup.budgetFrames);
    this.shortAttack = setup.budgetFrames < SHORT_ATTACK_FRAMES;
    this.bassHold = fast ? new BassHold(rateHz) : null;
  }

  /** The ceiling is a gain. The times are those of `Envelope`. */
  configure(ceiling: f64, releaseMs: f64, sustainMs: f64): void {
    this.ceiling = ceiling;
    this.envelope.releaseMs = releaseMs;
    this.envelope.sustainMs = sustainMs;
  }

  reset(): void {
    const bassHold = this.bassHold;
    if (bassHold) bassHold.reset();
    this.detector.reset();
    this.startPeaks.reset();
    this.envelope.reset();
    this.lookAhead.reset();
    this.gain = 1;
  }

  /** Gives the reduction in dB. */
  process(block: Block): f64 {
    const envelope = this.envelope;
    const bassHold = this.bassHold;
    const left = block[0].dataStart;
    const right = lastOf(block).dataStart;
    const truePeaks = this.detector.peaks;
    this.detector.process(block, truePeaks.length, this.ceiling);
    this.startPeaks.raise(block, truePeaks);
    if (envelope.deepest > 0 || this.shortAttack || peakOfFloats(truePeaks) >= f32(this.ceiling)) {
      this.findPeaks(left, right, truePeaks.dataStart);
      if (bassHold) bassHold.raise(left, right, envelope.depths, envelope.cellFrames);
      this.turnPeaksToDepths();
    } else {
      if (bassHold) bassHold.reset();
      clearBytes(changetype<usize>(envelope.depths), envelope.depths.length << 3);
    }
    this.lookAhead.process(block);
    if (!envelope.process()) return 0;
    this.applyGain(left, right);
    return 4 * gainToDb(1 / (1 - envelope.deepest));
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
