// A track being played in a loop. This runs on the browser's audio thread.

/** Frames of the track, from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const FADE_SECONDS = 0.005;
const SILENT = -1;

/** Every jump, pause and start is a short cross-fade from where the track was to where it goes on. */
export class Deck {
  position = 0;
  private readonly sound: readonly Float32Array[];
  private readonly fadeFrames: number;
  private loop: Span;
  private playing = false;
  private fadingFrom = SILENT;
  private fadeLeft = 0;

  constructor(sound: readonly Float32Array[], rateHz: number) {
    this.sound = sound;
    this.fadeFrames = Math.round(FADE_SECONDS * rateHz);
    this.loop = { start: 0, end: sound[0].length };
  }

  play(playing: boolean): void {
    if (playing !== this.playing) this.seek(this.position);
    this.playing = playing;
  }

  seek(frame: number): void {
    this.fadingFrom = this.playing ? this.position : SILENT;
    this.fadeLeft = this.fadeFrames;
    this.position = frame;
  }

  setLoop(loop: Span): void {
    this.loop = loop;
    if (this.position < loop.start || this.position >= loop.end) this.seek(loop.start);
  }

  read(output: readonly Float32Array[]): void {
    for (let n = 0; n < output[0].length; n++) {
      if (this.position >= this.loop.end) this.seek(this.loop.start);
      const old = this.fadeLeft / this.fadeFrames;
      for (let channel = 0; channel < output.length; channel++) {
        const samples = this.sound[channel];
        const fading =
          old > 0 && this.fadingFrom !== SILENT ? samples[Math.min(this.fadingFrom, samples.length - 1)] : 0;
        output[channel][n] = old * fading + (this.playing ? (1 - old) * samples[this.position] : 0);
      }
      if (this.playing) this.position++;
      if (this.fadeLeft === 0) continue;
      this.fadeLeft--;
      if (this.fadingFrom !== SILENT) this.fadingFrom++;
    }
  }
}
