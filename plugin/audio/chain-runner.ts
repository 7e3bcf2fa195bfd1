import type { Chain } from '../../dsp/chain/chain.ts';
import { CHUNK_FRAMES, COMMAND, type Exchange } from './exchange.ts';

/** Serves the exchange's requests with one chain. Only the constructor allocates. */
export class ChainRunner {
  readonly chain: Chain;
  readonly exchange: Exchange;
  readonly audio: readonly Float64Array[];

  constructor(chain: Chain, exchange: Exchange) {
    this.chain = chain;
    this.exchange = exchange;
    this.audio = Array.from({ length: chain.format.channels }, (_, channel) =>
      exchange.audio.subarray(channel * CHUNK_FRAMES, (channel + 1) * CHUNK_FRAMES),
    );
  }

  play(): void {
    const { chain, audio } = this;
    const { command, frames, changeCount, changeFrames, changeSlots, changeValues } = this.exchange;
    const count = changeCount[0];
    const end = frames[0];
    let restart = command[0] === COMMAND.restart;
    for (let at = 0, next = 0; at < end || next < count;) {
      for (; next < count && changeFrames[next] <= at; next++) chain.set(changeSlots[next], changeValues, next);
      if (restart) chain.reset();
      restart = false;
      const until = next < count ? changeFrames[next] : end;
      chain.process(audio, audio, until - at, at);
      at = until;
    }
  }
}
