import type { Chain } from '../../dsp/chain/chain.ts';
import type { Block, Doubles } from '../../dsp/kernels/arena.ts';
import { CHUNK_FRAMES, COMMAND, MAX_CHANGES, type Exchange } from './exchange.ts';

/** For each power of two up to `CHUNK_FRAMES`, by its logarithm: that many frames of each channel. */
const startsOf = (channels: readonly Float64Array[]): Float64Array[][] =>
  Array.from({ length: Math.log2(CHUNK_FRAMES) + 1 }, (_, log) => channels.map((all) => all.subarray(0, 1 << log)));

/**
 * Serves the exchange's requests with one chain. Only the constructor allocates, even while V8 interprets this code:
 * fractions would go on the heap, so it copies samples and values without reading them.
 */
export class ChainRunner {
  readonly chain: Chain;
  readonly exchange: Exchange;
  private readonly audio: Block;
  private readonly changeValues: Doubles;
  private readonly inExchange: Float64Array[][];
  private readonly inChain: Float64Array[][];

  constructor(chain: Chain, exchange: Exchange) {
    this.chain = chain;
    this.exchange = exchange;
    this.audio = chain.arena.block(chain.format.channels, CHUNK_FRAMES);
    this.changeValues = chain.arena.doubles(MAX_CHANGES);
    this.inExchange = startsOf(this.audio.map((_, channel) => exchange.audio.subarray(channel * CHUNK_FRAMES)));
    this.inChain = startsOf(this.audio);
  }

  play(): void {
    const { chain, audio, changeValues } = this;
    const { command, frames, changeCount, changeFrames, changeSlots, changeRamps } = this.exchange;
    const count = changeCount[0];
    const end = frames[0];
    const log = 32 - Math.clz32(Math.max(0, end - 1));
    const restart = command[0] === COMMAND.restart;
    if (count > 0) changeValues.set(this.exchange.changeValues);
    copyBlock(this.inExchange[log], this.inChain[log]);
    if (restart) {
      for (let next = 0; next < count && changeFrames[next] === 0; next++)
        if (changeRamps[next] === 0) chain.setFrom(changeSlots[next], changeValues, next, 0);
      chain.reset();
    }
    for (let at = 0, next = 0; at < end || next < count;) {
      for (; next < count && changeFrames[next] <= at; next++) {
        const isInEffect = restart && at === 0 && changeRamps[next] === 0;
        if (!isInEffect) chain.setFrom(changeSlots[next], changeValues, next, changeRamps[next]);
      }
      const until = next < count ? changeFrames[next] : end;
      chain.processInPlace(audio, until - at, at);
      at = until;
    }
    copyBlock(this.inChain[log], this.inExchange[log]);
  }
}

function copyBlock(from: readonly Float64Array[], to: readonly Float64Array[]): void {
  for (let channel = 0; channel < from.length; channel++) to[channel].set(from[channel]);
}
