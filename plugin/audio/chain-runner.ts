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
    const { command, frames, changeCount, changeFrames, changeSlots, changeValues, changeRamps } = this.exchange;
    const count = changeCount[0];
    const end = frames[0];
    const restart = command[0] === COMMAND.restart;
    if (restart) {
      for (let next = 0; next < count && changeFrames[next] === 0; next++)
        if (changeRamps[next] === 0) chain.set(changeSlots[next], changeValues, next, 0);
      chain.reset();
    }
    for (let at = 0, next = 0; at < end || next < count;) {
      for (; next < count && changeFrames[next] <= at; next++) {
        const isInEffect = restart && at === 0 && changeRamps[next] === 0;
        if (!isInEffect) chain.set(changeSlots[next], changeValues, next, changeRamps[next]);
      }
      const until = next < count ? changeFrames[next] : end;
      chain.process(audio, audio, until - at, at);
      at = until;
    }
  }
}
