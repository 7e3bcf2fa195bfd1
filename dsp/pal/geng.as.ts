// Geng, Nakayama and Nishiura 2019, figure 4: a shelf, peaks on the harmonics, and back to the input's peak.
import { DelayLine } from '../blocks/delay.as.ts';
import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { clamp, dbToGain } from '../blocks/maths.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import * as READOUT from '../chain/readouts.generated.ts';
import { Block } from '../kernels/arrays.as.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { Equalised } from './emitter.as.ts';
import { LookaheadGain, PeakWindow } from './level.as.ts';
import { HarmonicPeaks } from './peaks.as.ts';
import { PitchTracker } from './pitch.as.ts';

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

class GengBass implements Processor {
  readonly latencyFrames: i32;
  private readonly readouts: Float64Array;
  private readonly tracker: PitchTracker;
  private readonly trackerDelay: DelayLine;
  /** Equation 12's high shelf less its gain, which the normalisation would take away. */
  private readonly shelf: Equaliser;
  private readonly peaks: HarmonicPeaks;
  private readonly before: PeakWindow;
  private readonly after: PeakWindow;
  private readonly gain: LookaheadGain;
  private readonly gainDelay: DelayLine;
  private mostGain: f64 = 1;
  /** 0 while the tracker decides. */
  private manualHz: f64 = 0;

  constructor(setup: Setup, highestHarmonic: i32) {
    const gainQuanta = setup.lowLatency ? 0 : setup.quantaIn(GAIN_AHEAD_MS);
    const trackerQuanta = setup.lowLatency ? 0 : setup.quantaIn(TRACKER_AHEAD_MS);
    this.latencyFrames = (trackerQuanta + gainQuanta) * setup.quantumFrames;
    this.readouts = setup.readouts;
    this.tracker = new PitchTracker(setup);
    this.trackerDelay = new DelayLine(setup.channels, trackerQuanta * setup.quantumFrames);
    this.shelf = new Equaliser(1, setup.rateHz, setup.channels);
    this.peaks = new HarmonicPeaks(setup, highestHarmonic);
    this.before = new PeakWindow(setup.quantaIn(WINDOW_MS));
    this.after = new PeakWindow(setup.quantaIn(WINDOW_MS));
    this.gain = new LookaheadGain(setup, gainQuanta, RISE_MS);
    this.gainDelay = new DelayLine(setup.channels, gainQuanta * setup.quantumFrames);
  }

  configure(values: Float64Array): void {
    this.shelf.setBand(0, Shape.LowShelf, values[SLOT.speakerCutoff], -values[SLOT.palShelf]);
    this.mostGain = dbToGain(values[SLOT.palShelf]);
    this.manualHz = (1 - values[SLOT.palAuto]) * values[SLOT.palPitch];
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
    const pitchHz = this.manualHz > 0 ? this.manualHz : this.tracker.pitchHz;
    this.readouts[READOUT.palPitchHz] = pitchHz;
    this.trackerDelay.process(block);

    const inputPeak = this.before.push(block);
    this.shelf.processBlock(block, block);
    this.peaks.process(block, pitchHz);
    this.normalise(block, inputPeak, this.after.push(block));
  }

  /** Equation 17. The filters are linear, so one normalisation does the work of equations 16 and 22. */
  private normalise(block: Block, inputPeak: f64, peak: f64): void {
    const gains = this.gain.advance(Math.min(this.mostGain, (inputPeak + QUIETEST) / (peak + QUIETEST)));
    const most = OVERSHOOT * inputPeak;
    this.gainDelay.process(block);
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      for (let n = 0; n < samples.length; n++) samples[n] = clamp(samples[n] * gains[n], -most, most);
    }
  }
}

/** `highestHarmonic` is the top of the range of `pal.harmonics`. */
export function createGengBass(setup: Setup, highestHarmonic: i32): Processor {
  return new Equalised(setup, new GengBass(setup, highestHarmonic));
}
