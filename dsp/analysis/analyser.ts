// All that the editor shows of the audio. It allocates, so it never runs on the audio thread.
import { createBlock, type Channels } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import { READOUT } from '../chain/readouts.ts';
import type { LoudspeakerModel } from '../loudspeaker/profile.ts';
import { LoudnessMeter } from '../meters/loudness.ts';
import { TruePeakMeter } from '../meters/true-peak.ts';
import { ConeWatch } from './cone-watch.ts';
import { LevelMeter, type Level } from './level.ts';
import { shownDb } from './scale.ts';
import { DisplaySpectrum } from './display-spectrum.ts';
import { TRACK } from './tap.ts';
import { TapReader } from './tap-reader.ts';

/** Often enough to lose nothing at the highest rate. */
export const POLL_INTERVAL_MS = 50;
/** Longer than a host's longest block. */
const STOPPED_AFTER_MS = 400;

export type Readouts = Readonly<Record<keyof typeof READOUT, number>>;

export interface SideFrame {
  /** In dB, at each `pointHz`. */
  readonly spectrum: readonly number[];
  /** One for each channel. */
  readonly levels: readonly Level[];
  readonly momentaryLufs: number;
  readonly shortTermLufs: number;
  /** These two are since the last reset. */
  readonly integratedLufs: number;
  readonly truePeakDbtp: number;
}

export interface Frame {
  /** False while the host passes no audio. */
  readonly running: boolean;
  readonly input: SideFrame;
  readonly output: SideFrame;
  readonly harmonics: readonly number[];
  /** The level of the input under the loudspeaker's cutoff, and of the harmonics that stand for it. */
  readonly lostBassDb: number;
  readonly harmonicsDb: number;
  /** How far the output has lately moved the cone, as a multiple of its rated travel. */
  readonly excursion: number;
  readonly readouts: Readouts;
}

/** The meters of the input, or of the output. */
class Side {
  readonly spectrum: DisplaySpectrum;
  private readonly tracks: readonly number[];
  private readonly levels: readonly LevelMeter[];
  private readonly loudness: LoudnessMeter;
  private readonly truePeak: TruePeakMeter;
  private readonly rateHz: number;

  constructor(format: Format, firstTrack: number) {
    this.rateHz = format.rateHz;
    this.tracks = Array.from({ length: format.channels }, (_, channel) => firstTrack + channel);
    this.spectrum = new DisplaySpectrum(format.rateHz, this.tracks);
    this.levels = this.tracks.map(() => new LevelMeter());
    this.loudness = new LoudnessMeter(format);
    this.truePeak = new TruePeakMeter(format);
  }

  /** Measures the latest frames, and returns them. */
  take(reader: TapReader, frames: number): Channels {
    const audio = createBlock(this.tracks.length, frames);
    audio.forEach((samples, channel) => {
      reader.read(this.tracks[channel], samples);
      this.levels[channel].add(samples, (1000 * frames) / this.rateHz);
    });
    this.loudness.process(audio);
    this.truePeak.process(audio);
    return audio;
  }

  reset(): void {
    this.loudness.reset();
    this.truePeak.restart();
  }

  frame(reader: TapReader | undefined, elapsedMs: number): SideFrame {
    if (!reader) for (const meter of this.levels) meter.add(undefined, elapsedMs);
    return {
      spectrum: this.spectrum.update(reader, elapsedMs),
      levels: this.levels.map(({ level }) => level),
      momentaryLufs: shownDb(reader ? this.loudness.momentaryLufs : -Infinity),
      shortTermLufs: shownDb(reader ? this.loudness.shortTermLufs : -Infinity),
      integratedLufs: shownDb(this.loudness.integratedLufs),
      truePeakDbtp: shownDb(this.truePeak.peakDbtp),
    };
  }
}

const metersFor = (format: Format): { format: Format; input: Side; output: Side; harmonics: DisplaySpectrum } => ({
  format,
  input: new Side(format, TRACK.input),
  output: new Side(format, TRACK.output),
  harmonics: new DisplaySpectrum(format.rateHz, [TRACK.harmonics]),
});

/** Reads a tap until it is closed. Call `poll` every `POLL_INTERVAL_MS`, and `frame` when there is something to draw on. */
export class Analyser {
  private readonly reader: TapReader;
  private meters: ReturnType<typeof metersFor>;
  private readonly cone = new ConeWatch();
  private cutoffHz = 0;
  private heardSinceFrame = false;
  private heardAtMs = -Infinity;
  private frameAtMs = -Infinity;

  constructor(tap: SharedArrayBuffer) {
    this.reader = new TapReader(tap);
    this.meters = metersFor(this.reader.format);
  }

  close(): void {
    this.reader.close();
  }

  setLoudspeaker(cutoffHz: number, loudspeaker: LoudspeakerModel): void {
    this.cutoffHz = cutoffHz;
    this.cone.settings = { parameters: { 'speaker.cutoff': cutoffHz }, loudspeaker: { box: loudspeaker.box } };
  }

  /** Gives the meters all that has come since the last call. */
  poll(): void {
    const { reader } = this;
    const frames = reader.advance();
    if (frames === 0) return;
    const { format } = reader;
    const { rateHz, channels } = this.meters.format;
    if (format.rateHz !== rateHz || format.channels !== channels) this.meters = metersFor(format);
    this.meters.input.take(reader, frames);
    this.cone.take(this.meters.output.take(reader, frames), format);
    this.heardSinceFrame = true;
  }

  /** Starts integrated loudness and true peak anew. */
  resetMeters(): void {
    this.poll();
    this.meters.input.reset();
    this.meters.output.reset();
  }

  frame(nowMs: number): Frame {
    this.poll();
    if (this.heardSinceFrame) this.heardAtMs = nowMs;
    const elapsedMs = nowMs - this.frameAtMs;
    const running = nowMs - this.heardAtMs < STOPPED_AFTER_MS;
    const reader = running ? this.reader : undefined;
    this.heardSinceFrame = false;
    this.frameAtMs = nowMs;
    const readouts = Object.entries(READOUT).map(([name, place]) => [name, reader?.readouts[place] || 0]);
    return {
      running,
      input: this.meters.input.frame(reader, elapsedMs),
      output: this.meters.output.frame(reader, elapsedMs),
      harmonics: this.meters.harmonics.update(reader, elapsedMs),
      lostBassDb: this.meters.input.spectrum.levelBelow(this.cutoffHz),
      harmonicsDb: this.meters.harmonics.levelBelow(Infinity),
      excursion: this.cone.read(elapsedMs),
      readouts: Object.fromEntries(readouts) as Readouts,
    };
  }
}
