// One output and one microphone of this computer, with none of the browser's processing between them and the page.
import { signal } from '@preact/signals';
import type { Channels } from '../../../dsp/blocks/block.ts';
import { gainToDb } from '../../../dsp/blocks/maths.ts';
import { peakOf } from '../../../presets/sweep/clipping.ts';
import { secondsIn, type Recording } from '../../../presets/sweep/take.ts';
import { capture } from './capture.ts';

const PROCESSING = {
  echoCancellation: 'echo cancellation',
  noiseSuppression: 'noise suppression',
  autoGainControl: 'automatic gain',
} as const;
/** How long the recording goes on after the signal, for the way out and back in. Bluetooth can take half of it. */
const LATENCY_SECONDS = 0.8;
const STOP_SECONDS = 0.01;
const METER_FALL_DB_PER_SECOND = 24;

const REFUSALS: Readonly<Record<string, string>> = {
  NotAllowedError: "The browser may not use the microphone. Allow it in the page's permissions, and try again.",
  NotFoundError: 'No microphone was found. Connect one, and try again.',
  OverconstrainedError: 'That microphone is no longer there. Choose another.',
  NotReadableError: 'The microphone cannot be opened. Choose another, or close the program that uses it.',
};

/** An empty id is the system's default. */
export interface Choice {
  readonly input: string;
  readonly output: string;
}

type WithSink = AudioContext & { setSinkId(id: string): Promise<void> };
export const canChooseOutput = 'setSinkId' in AudioContext.prototype;

export class Rig {
  readonly peakDb = signal(-Infinity);
  /** How far the signal that is playing has come, from 0 to 1. */
  readonly progress = signal(0);
  private readonly context: AudioContext;
  private readonly stream: MediaStream;
  private onChunk: ((chunk: Recording) => void) | undefined;

  private constructor(context: AudioContext, stream: MediaStream) {
    this.context = context;
    this.stream = stream;
  }

  /** Rejects with an Error whose message is for the user. */
  static async open({ input, output }: Choice): Promise<Rig> {
    const off = Object.fromEntries(Object.keys(PROCESSING).map((key) => [key, false]));
    const stream = await navigator.mediaDevices
      .getUserMedia({ audio: { ...off, ...(input && { deviceId: { exact: input } }) } })
      .catch((error: Error) => {
        throw new Error(REFUSALS[error.name] ?? `The microphone cannot be opened: ${error.message}`);
      });
    const context = new AudioContext({ latencyHint: 'playback' });
    try {
      if (output) await (context as WithSink).setSinkId(output);
      await context.resume();
      const rig = new Rig(context, stream);
      await capture(context, stream, (chunk) => rig.receive(chunk));
      return rig;
    } catch (error) {
      release(context, stream);
      throw new Error(`That output cannot be opened: ${(error as Error).message}`, { cause: error });
    }
  }

  get rateHz(): number {
    return this.context.sampleRate;
  }

  /** The kinds of processing that the browser has kept on all the same. */
  get processing(): string[] {
    const settings = this.stream.getAudioTracks()[0].getSettings();
    return Object.entries(PROCESSING).flatMap(([key, name]) =>
      settings[key as keyof typeof PROCESSING] ? [name] : [],
    );
  }

  /** Plays a signal and records it. Aborting silences it within 10 ms, and rejects with the reason. */
  async play(channels: Channels, stop: AbortSignal): Promise<Recording> {
    stop.throwIfAborted();
    const { context, rateHz } = this;
    const [track] = this.stream.getAudioTracks();
    const gone = new Error('The microphone is no longer there. Connect it, and choose it again.');
    if (track.readyState === 'ended') throw gone;
    const buffer = new AudioBuffer({ length: channels[0].length, numberOfChannels: 2, sampleRate: rateHz });
    channels.forEach((samples, channel) => buffer.getChannelData(channel).set(samples));
    const [source, fader] = [new AudioBufferSourceNode(context, { buffer }), new GainNode(context)];
    const chunks: Recording[] = [];
    const ended = new AbortController();
    const startTime = context.currentTime;
    this.progress.value = 0;
    try {
      await new Promise<void>((resolve, reject) => {
        // Counted from the signal's end, because the first chunks may have waited since before its start.
        let remainingSeconds = Infinity;
        source.onended = () => (remainingSeconds = LATENCY_SECONDS);
        this.onChunk = (chunk) => {
          chunks.push(chunk);
          this.progress.value = (context.currentTime - startTime) / (buffer.duration + LATENCY_SECONDS);
          if ((remainingSeconds -= secondsIn(chunk)) <= 0) resolve();
        };
        stop.addEventListener('abort', () => reject(stop.reason), { signal: ended.signal });
        track.addEventListener('ended', () => reject(gone), { signal: ended.signal });
        source.connect(fader).connect(context.destination);
        source.start();
      });
      return joined(chunks);
    } finally {
      ended.abort();
      this.onChunk = undefined;
      fader.gain.setValueAtTime(1, context.currentTime).linearRampToValueAtTime(0, context.currentTime + STOP_SECONDS);
      source.stop(context.currentTime + STOP_SECONDS);
    }
  }

  close(): void {
    release(this.context, this.stream);
  }

  private receive(chunk: Recording): void {
    const fallenDb = this.peakDb.value - METER_FALL_DB_PER_SECOND * secondsIn(chunk);
    this.peakDb.value = Math.max(fallenDb, ...chunk.channels.map(peakOf).map(gainToDb));
    this.onChunk?.(chunk);
  }
}

function joined(chunks: readonly Recording[]): Recording {
  const [{ rateHz, channels: first }] = chunks;
  const frames = chunks.reduce((sum, { channels }) => sum + channels[0].length, 0);
  const all = first.map(() => new Float32Array(frames));
  let at = 0;
  for (const { channels } of chunks) {
    all.forEach((samples, channel) => samples.set(channels[channel] ?? [], at));
    at += channels[0].length;
  }
  return { rateHz, channels: all };
}

function release(context: AudioContext, stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
  void context.close();
}
