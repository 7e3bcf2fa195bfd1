import type { Sound } from '../../codecs/types.ts';
import type { Chain } from '../../dsp/chain/chain.ts';

/** Sound through a chain, in time with the input and of the same length. Blocks are changed in place. */
export async function* processAligned(chain: Chain, blocks: AsyncIterable<Sound>): AsyncGenerator<Sound> {
  let earlyFrames = chain.latencyFrames;
  const run = (block: Sound): Sound => {
    chain.process(block, block);
    const dropped = Math.min(earlyFrames, block[0].length);
    earlyFrames -= dropped;
    return block.map((channel) => channel.subarray(dropped));
  };
  for await (const block of blocks) yield run(block);
  yield run(Array.from({ length: chain.format.channels }, () => new Float64Array(chain.latencyFrames)));
}
