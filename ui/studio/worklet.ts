// The studio's audio thread: the deck, and the same chain as in the plugin.
import { Tap } from '../../dsp/analysis/tap.ts';
import { Chain } from '../../dsp/chain/chain.ts';
import { Deck, type Span } from './deck.ts';

declare const sampleRate: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: typeof StudioProcessor): void;

export type Order =
  | {
      type: 'load';
      sound: Float32Array[];
      values: Float64Array;
      tap: SharedArrayBuffer;
      /** Shared with the page: the frame that is being played. */
      position: Int32Array;
    }
  | { type: 'values'; values: Float64Array }
  | { type: 'play'; playing: boolean }
  | { type: 'seek'; frame: number }
  | { type: 'loop'; loop: Span };

class StudioProcessor extends AudioWorkletProcessor {
  private loaded: { deck: Deck; chain: Chain; position: Int32Array } | undefined;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<Order>) => this.obey(data);
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    if (!this.loaded) return true;
    const { deck, chain, position } = this.loaded;
    deck.read(outputs[0]);
    chain.process(outputs[0], outputs[0]);
    position[0] = deck.position;
    return true;
  }

  private obey(order: Order): void {
    if (order.type === 'load') {
      const chain = new Chain({ rateHz: sampleRate, channels: order.sound.length });
      chain.setAll(order.values);
      chain.reset();
      chain.observe(new Tap(order.tap, chain.format));
      this.loaded = { deck: new Deck(order.sound, sampleRate), chain, position: order.position };
    } else if (order.type === 'values') this.loaded?.chain.setAll(order.values);
    else if (order.type === 'play') this.loaded?.deck.play(order.playing);
    else if (order.type === 'seek') this.loaded?.deck.seek(order.frame);
    else this.loaded?.deck.setLoop(order.loop);
  }
}

registerProcessor('studio', StudioProcessor);
