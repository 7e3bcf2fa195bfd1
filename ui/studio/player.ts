import { batch, computed, signal } from '@preact/signals';
import { createTapBuffer } from '../../dsp/analysis/tap.ts';
import { packSettings } from '../../dsp/parameters/settings.ts';
import type { TrackInfo } from '../../protocol/studio.ts';
import type { Span } from './deck.ts';
import { outlineOf, type Outline } from './outline.ts';
import { get, getSound, pathOf, post } from './server.ts';
import { Work } from './work.ts';
import type { Order } from './worklet.ts';

/** Longer than the deck's fade and the chain's latency together. */
const FADE_OUT_MS = 150;

/** The studio's tracks, and the one that plays. */
export class TrackPlayer {
  readonly work = new Work();
  readonly tap = createTapBuffer();
  readonly tracks = signal<readonly TrackInfo[]>([]);
  readonly track = signal<TrackInfo | undefined>(undefined);
  readonly outline = signal<Outline>([]);
  readonly playing = signal(false);
  /** By track. A track without one loops whole. */
  readonly loops = signal<Readonly<Record<string, Span | undefined>>>({});
  readonly loop = computed(() => this.track.value && this.loops.value[this.track.value.id]);
  private readonly shared = new Int32Array(new SharedArrayBuffer(4));
  private values = packSettings({});
  private audio: { context: AudioContext; node: AudioWorkletNode } | undefined;

  get frame(): number {
    return this.shared[0];
  }

  start(): void {
    this.work.run('Loading', async () => {
      this.tracks.value = await get<TrackInfo[]>('tracks');
      await this.load(this.tracks.value[0]);
    });
  }

  select(track: TrackInfo): void {
    this.work.run(`Loading ${track.name}`, () => this.load(track));
  }

  open(file: File): void {
    this.work.run(`Loading ${file.name}`, async () => {
      const track = await post<TrackInfo>(pathOf('tracks', file.name), file);
      this.tracks.value = await get<TrackInfo[]>('tracks');
      await this.load(track);
    });
  }

  setValues(values: Float64Array): void {
    this.values = values;
    this.order({ type: 'values', values });
  }

  play(playing: boolean): void {
    this.playing.value = playing;
    this.order({ type: 'play', playing });
    // A browser lets audio start only after a click or a key.
    if (playing) void this.audio?.context.resume();
  }

  /** A jump out of the loop ends the loop. */
  seek(frame: number): void {
    const loop = this.loop.value;
    if (loop && (frame < loop.start || frame >= loop.end)) this.setLoop(undefined);
    this.order({ type: 'seek', frame });
    this.shared[0] = frame;
  }

  setLoop(loop: Span | undefined): void {
    const track = this.track.value;
    if (!track) return;
    this.loops.value = { ...this.loops.value, [track.id]: loop };
    this.order({ type: 'loop', loop: loop ?? { start: 0, end: track.frames } });
  }

  private order(order: Order, transfer: Transferable[] = []): void {
    this.audio?.node.port.postMessage(order, transfer);
  }

  /** Each track gets a context at its own rate, so that the chain does just what it does in a render. */
  private async load(track: TrackInfo): Promise<void> {
    const sound = await getSound(pathOf('tracks', track.id, 'sound'), track.channels);
    const context = new AudioContext({ sampleRate: track.rateHz, latencyHint: 'playback' });
    await context.audioWorklet.addModule('worklet.js');
    const node = new AudioWorkletNode(context, 'studio', { numberOfInputs: 0, outputChannelCount: [track.channels] });
    node.onprocessorerror = () => (this.work.message.value = 'The audio has stopped on an error. Reload the page.');
    this.order({ type: 'play', playing: false });
    if (this.playing.value) await new Promise((resolve) => setTimeout(resolve, FADE_OUT_MS));
    await this.audio?.context.close();
    this.audio = { context, node };
    this.shared[0] = 0;
    batch(() => {
      this.outline.value = outlineOf(sound);
      this.track.value = track;
    });
    this.order({ type: 'load', sound, values: this.values, tap: this.tap, position: this.shared }, [sound[0].buffer]);
    node.connect(context.destination);
    this.setLoop(this.loop.value);
    this.play(this.playing.value);
    if (track.warnings.length > 0) this.work.message.value = `${track.name}: ${track.warnings.join('; ')}`;
  }
}
