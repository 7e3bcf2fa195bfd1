// Every measure of one signal, taken as it streams past.
import type { Sound } from '../../codecs/types.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { loudspeakerResponse } from '../../dsp/loudspeaker/response.ts';
import { CorrelationMeter } from '../../dsp/meters/correlation.ts';
import { ExcursionMeter } from '../../dsp/meters/excursion.ts';
import { LoudnessMeter } from '../../dsp/meters/loudness.ts';
import { TruePeakMeter } from '../../dsp/meters/true-peak.ts';
import type { Settings } from '../../dsp/parameters/settings.ts';
import { EdgeSurvey } from '../../dsp/treble/edge-survey.ts';
import { dualMonoLu } from './programme-meter.ts';
import { AverageSpectrum, type Band } from './spectrum.ts';

const MAX_MOMENTS = 400;

/** A level that cannot be measured is -Infinity, and a share NaN: JSON has null for both. */
export interface Figures {
  readonly seconds: number;
  readonly integratedLufs: number;
  readonly maxShortTermLufs: number;
  readonly maxMomentaryLufs: number;
  readonly truePeakDbtp: number;
  /** Null if the audio shows no edge. */
  readonly upperEdgeHz: number | null;
  readonly correlation: number;
  /** The share that the loudspeaker does not play, 0 to 1. */
  readonly energyLost: number;
  /** The cone's estimated peak travel, as a multiple of its rated travel. */
  readonly excursion: number;
}

/** An interval that ends at `seconds`: the short-term loudness there, and its peak excursion. */
export interface Moment {
  readonly seconds: number;
  readonly lufs: number;
  readonly excursion: number;
}

export interface Findings {
  readonly figures: Figures;
  readonly bands: readonly Band[];
  readonly moments: readonly Moment[];
}

export class Survey {
  private readonly rateHz: number;
  private readonly settings: Settings;
  private readonly loudness: LoudnessMeter;
  private readonly offsetLu: number;
  private readonly truePeak: TruePeakMeter;
  private readonly correlation = new CorrelationMeter();
  private readonly excursion: ExcursionMeter;
  private readonly edge: EdgeSurvey;
  private readonly spectrum: AverageSpectrum;
  private moments: Moment[] = [];
  private momentFrames: number;
  private frames = 0;

  /** The settings choose the loudspeaker. */
  constructor(format: Format, settings: Settings, dualMono?: boolean) {
    this.offsetLu = dualMonoLu(format, dualMono);
    this.rateHz = format.rateHz;
    this.settings = settings;
    this.loudness = new LoudnessMeter(format);
    this.truePeak = new TruePeakMeter(format);
    this.excursion = new ExcursionMeter(format, settings);
    this.edge = new EdgeSurvey(format);
    this.spectrum = new AverageSpectrum(format);
    this.momentFrames = Math.round(format.rateHz / 10);
  }

  add(sound: Sound): void {
    this.truePeak.process(sound);
    this.correlation.add(sound[0], sound[sound.length - 1]);
    this.edge.add(sound);
    this.spectrum.add(sound);
    for (let at = 0; at < sound[0].length;) {
      const count = Math.min(sound[0].length - at, this.momentFrames - (this.frames % this.momentFrames));
      this.loudness.process(sound, count, at);
      this.excursion.process(sound, count, at);
      at += count;
      this.frames += count;
      if (this.frames % this.momentFrames === 0) this.endMoment();
    }
  }

  finish(): Findings {
    if (this.frames % this.momentFrames !== 0) this.endMoment();
    this.truePeak.finish();
    this.spectrum.finish();
    const { integratedLufs, maxShortTermLufs, maxMomentaryLufs } = this.loudness;
    const figures = {
      seconds: this.frames / this.rateHz,
      integratedLufs: integratedLufs + this.offsetLu,
      maxShortTermLufs: maxShortTermLufs + this.offsetLu,
      maxMomentaryLufs: maxMomentaryLufs + this.offsetLu,
      truePeakDbtp: this.truePeak.peakDbtp,
      upperEdgeHz: this.edge.edgeHz ?? null,
      correlation: this.correlation.correlation,
      energyLost: this.spectrum.shareLost(loudspeakerResponse(this.settings)),
      excursion: Math.max(0, ...this.moments.map(({ excursion }) => excursion)),
    };
    return { figures, bands: this.spectrum.bands(), moments: this.moments };
  }

  /** When the list is full its moments merge in pairs, so that it does not grow with the file. */
  private endMoment(): void {
    const { moments } = this;
    moments.push({
      seconds: this.frames / this.rateHz,
      lufs: this.loudness.shortTermLufs + this.offsetLu,
      excursion: this.excursion.peak,
    });
    this.excursion.peak = 0;
    if (moments.length < MAX_MOMENTS) return;
    this.moments = moments.flatMap((moment, n) =>
      n % 2 ? [{ ...moment, excursion: Math.max(moment.excursion, moments[n - 1].excursion) }] : [],
    );
    this.momentFrames *= 2;
  }
}
