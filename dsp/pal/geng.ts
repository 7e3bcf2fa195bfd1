// Geng, Nakayama and Nishiura 2019, figure 4: a shelf, peaks on the harmonics, and back to the input's peak.
import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import type { Processor, Setup } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import { slotOf } from '../parameters/table.ts';
import { LookaheadGain, PeakWindow, quantaIn } from './level.ts';
import { HarmonicPeaks } from './peaks.ts';
import { PitchTracker } from './pitch.ts';

const CUTOFF = slotOf('speaker.cutoff');
const SHELF = slotOf('pal.shelf');
const AUTO = slotOf('pal.auto');
const PITCH = slotOf('pal.pitch');

/** The look-ahead of the pitch tracker, and that of the normalisation. */
const TRACKER_AHEAD_MS = 48;
const GAIN_AHEAD_MS = 20;
/** Equation 17's maxima are taken over this long: about a beat, so that the gain does not pump with each drum. */
const WINDOW_MS = 450;
const RISE_MS = 50;
/** Under this (-120 dBFS) there is nothing to normalise. */
const QUIETEST = 1e-6;
/** With no look-ahead, an onset can pass the input's peak for a quantum. It is held to this multiple. */
const OVERSHOOT = 1.5;

export class GengBass implements Processor {
  readonly latencyFrames: number;
  private readonly readouts: Float64Array;
  private readonly tracker: PitchTracker;
  private readonly trackerFrames: number;
  private readonly trackerDelay: DelayLine;
  /** Equation 12's high shelf less its gain, which the normalisation would take away. */
  private readonly shelf: Equaliser;
  private readonly peaks: HarmonicPeaks;
  private readonly before: PeakWindow;
  private readonly after: PeakWindow;
  private readonly gain: LookaheadGain;
  private readonly gainDelay: DelayLine;
  private mostGain = 1;
  /** 0 while the tracker decides. */
  private manualHz = 0;

  constructor(setup: Setup) {
    const { rateHz, channels, quantumFrames, lowLatency } = setup;
    const gainQuanta = lowLatency ? 0 : quantaIn(GAIN_AHEAD_MS, setup);
    this.trackerFrames = lowLatency ? 0 : quantaIn(TRACKER_AHEAD_MS, setup) * quantumFrames;
    this.latencyFrames = this.trackerFrames + gainQuanta * quantumFrames;
    this.readouts = setup.readouts;
    this.tracker = new PitchTracker(setup);
    this.trackerDelay = new DelayLine(setup.arena, channels, this.trackerFrames);
    this.shelf = new Equaliser(setup.arena, ['lowShelf'], rateHz, channels);
    this.peaks = new HarmonicPeaks(setup);
    this.before = new PeakWindow(quantaIn(WINDOW_MS, setup));
    this.after = new PeakWindow(quantaIn(WINDOW_MS, setup));
    this.gain = new LookaheadGain(setup, gainQuanta, RISE_MS);
    this.gainDelay = new DelayLine(setup.arena, channels, gainQuanta * quantumFrames);
  }

  configure(values: Float64Array): void {
    this.shelf.frequencyHz[0] = values[CUTOFF];
    this.shelf.gainDb[0] = -values[SHELF];
    this.shelf.design();
    this.mostGain = Math.exp(values[SHELF] * NEPERS_PER_DB);
    this.manualHz = (1 - values[AUTO]) * values[PITCH];
    this.peaks.configure(values);
  }

  reset(): void {
    this.tracker.reset();
    this.trackerDelay.reset();
    this.shelf.reset();
    this.peaks.reset();
    this.before.reset();
    this.after.reset();
    this.gain.reset();
    this.gainDelay.reset();
  }

  process(block: Block): void {
    this.tracker.push(block);
    this.peaks.pitchHz = this.manualHz > 0 ? this.manualHz : this.tracker.pitchHz;
    this.readouts[READOUT.palPitchHz] = this.peaks.pitchHz;
    this.trackerDelay.process(block);

    this.before.push(block);
    this.shelf.processBlock(block, block);
    this.peaks.process(block);
    this.after.push(block);
    this.normalise(block);
  }

  /** Equation 17. The filters are linear, so one normalisation does the work of equations 16 and 22. */
  private normalise(block: Block): void {
    const { gain } = this;
    gain.limit = Math.min(this.mostGain, (this.before.peak + QUIETEST) / (this.after.peak + QUIETEST));
    gain.advance();
    this.gainDelay.process(block);
    const most = OVERSHOOT * this.before.peak;
    const least = -most;
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      for (let n = 0; n < samples.length; n++) {
        const sample = samples[n] * gain.gains[n];
        samples[n] = sample > most ? most : sample < least ? least : sample;
      }
    }
  }
}
