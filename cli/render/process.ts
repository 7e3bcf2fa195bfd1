// Audio through the chain, whole or in two parts. Blocks are changed in place.
import type { Sound } from '../../codecs/types.ts';
import { Chain } from '../../dsp/chain/chain.ts';
import { quantumFrames } from '../../dsp/chain/latency.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { FIRST_STAGE_WITH_GAIN, STAGES } from '../../dsp/chain/stages.ts';
import type { Settings } from '../../dsp/parameters/settings.ts';

export type Blocks = AsyncIterable<Sound> | Iterable<Sound>;

/** Adds `tailFrames` of silence to the input, and drops the first `earlyFrames` of the output. */
async function* through(chain: Chain, blocks: Blocks, earlyFrames: number, tailFrames: number): AsyncGenerator<Sound> {
  const run = (block: Sound): Sound => {
    chain.process(block, block);
    const dropped = Math.min(earlyFrames, block[0].length);
    earlyFrames -= dropped;
    return block.map((channel) => channel.subarray(dropped));
  };
  for await (const block of blocks) yield run(block);
  yield run(Array.from({ length: chain.format.channels }, () => new Float64Array(tailFrames)));
}

/** The output is in time with the input, and of the same length. */
export const processAligned = (chain: Chain, blocks: Blocks): AsyncGenerator<Sound> =>
  through(chain, blocks, chain.latencyFrames, chain.latencyFrames);

/** The chain, cut where `output.gain` starts to matter. `fromGain(beforeGain(blocks))` gives what `processAligned` does. */
export class SplitChain {
  /** The part that `fromGain` runs. */
  readonly back: Chain;
  private readonly front: Chain;
  private readonly settings: Settings;
  /** Each part gathers a quantum, where the whole gathers only one. */
  private readonly quantumFrames: number;

  constructor(format: Format, settings: Settings) {
    this.settings = settings;
    this.front = new Chain(format, settings, { fixed: true, span: [0, FIRST_STAGE_WITH_GAIN] });
    this.back = new Chain(format, settings, { fixed: true, span: [FIRST_STAGE_WITH_GAIN, STAGES.length] });
    this.quantumFrames = quantumFrames(format.rateHz, settings.parameters?.latency === 'low');
  }

  beforeGain(blocks: Blocks): AsyncGenerator<Sound> {
    return through(this.front, blocks, this.quantumFrames, this.front.latencyFrames);
  }

  /** May run any number of times. */
  fromGain(blocks: Blocks, gainDb: number): AsyncGenerator<Sound> {
    const { back, settings } = this;
    back.load({ ...settings, parameters: { ...settings.parameters, 'output.gain': gainDb } });
    back.reset();
    return through(back, blocks, back.latencyFrames, this.quantumFrames);
  }
}
