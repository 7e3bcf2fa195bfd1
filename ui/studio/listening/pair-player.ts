import type { Sound } from '../server.ts';

export type Side = 'a' | 'b';

/** Two gains that move with this time constant always add up to 1, so a switch leaves no gap. */
const SWITCH_SECONDS = 0.004;
const CLOSE_AFTER_MS = 100;

/** Loops two versions of a passage in step, and lets one of them be heard. */
export class PairPlayer {
  private readonly context: AudioContext;
  private readonly gains: Record<Side, GainNode>;
  private readonly sources: AudioBufferSourceNode[] = [];

  constructor(rateHz: number, a: Sound, b: Sound) {
    this.context = new AudioContext({ sampleRate: rateHz });
    this.gains = { a: this.wire(a), b: this.wire(b) };
  }

  /** Without a side, silence. The passage starts when it is first heard. */
  hear(side: Side | undefined): void {
    const { context } = this;
    const now = context.currentTime + 0.02;
    for (const [each, { gain }] of Object.entries(this.gains))
      gain.setTargetAtTime(Number(each === side), now, SWITCH_SECONDS);
    if (!side) return;
    for (const source of this.sources.splice(0)) source.start(now + 0.03);
    void context.resume();
  }

  close(): void {
    this.hear(undefined);
    setTimeout(() => void this.context.close(), CLOSE_AFTER_MS);
  }

  private wire(sound: Sound): GainNode {
    const { context } = this;
    const buffer = context.createBuffer(sound.length, sound[0].length, context.sampleRate);
    sound.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
    const source = new AudioBufferSourceNode(context, { buffer, loop: true });
    const gain = new GainNode(context, { gain: 0 });
    source.connect(gain).connect(context.destination);
    this.sources.push(source);
    return gain;
  }
}
