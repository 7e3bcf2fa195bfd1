// Brings a programme to a loudness at little more than the cost of one render. The stages before protection run once,
// into a temporary file. The gain is sought on a sample of that, and then checked on the whole.
import { UserError } from '../../../codecs/errors.ts';
import type { Sound } from '../../../codecs/types.ts';
import { dbToGain } from '../../../dsp/blocks/maths.ts';
import type { Format } from '../../../dsp/chain/module.ts';
import type { Settings } from '../../../dsp/parameters/settings.ts';
import type { Loudness } from '../job.ts';
import { processAligned, SplitChain, withGain, type Blocks } from '../process.ts';
import { MeteredSpool } from './metered-spool.ts';
import { ReductionMeter } from './reduction.ts';
import { findGain, MAX_GAIN_DB, MIN_GAIN_DB, type Guess } from './search.ts';
import { missText } from './text.ts';

const AIM_LU = 0.1;
/** With the 0.1 LU by which meters may differ, this keeps the result within 0.3 LU. */
const ACCEPTED_LU = 0.2;
/** For each estimate: the share of the programme that it runs on, and how near its last trial must come. */
const FRONT_ESTIMATE = { share: 1 / 20, withinLu: 0.7 };
const BACK_ESTIMATE = { share: 1 / 8, withinLu: 0.1 };
/** What `output.gain` must have left, to make up for the limiter. */
const SPARE_DB = 6;
/** Where part of the gain comes before the chain, this much is left to `output.gain`. */
const LEFT_DB = 12;
/** Where the progress bar stands after reading, after the front of the chain, and after the back. */
export const [READ, FRONT_DONE, BACK_DONE] = [0.1, 0.65, 0.9];

/** The gain that must come before the chain, where `output.gain` has too little range for `neededDb`. */
function lackingDb(neededDb: number): number {
  if (neededDb > MAX_GAIN_DB - SPARE_DB) return neededDb - LEFT_DB;
  return neededDb < MIN_GAIN_DB ? neededDb - MIN_GAIN_DB - SPARE_DB : 0;
}

async function* amplified(blocks: Blocks, gainDb: number): AsyncGenerator<Sound> {
  const gain = dbToGain(gainDb);
  for await (const block of blocks)
    yield gainDb === 0 ? block : block.map((samples) => samples.map((sample) => gain * sample));
}

export interface Goal {
  readonly lufs: number;
  readonly dualMono?: boolean;
  /** Names the programme in an error. */
  readonly subject: string;
}

export class Normaliser {
  private readonly format: Format;
  private readonly goal: Goal;
  private readonly onProgress: (share: number) => void;
  private readonly chain: SplitChain;
  /** The source, and later the master. */
  private readonly outer: MeteredSpool;
  /** What the front of the chain gives. */
  private readonly inner: MeteredSpool;
  private inputGainDb = 0;

  constructor(format: Format, settings: Settings, goal: Goal, onProgress: (share: number) => void) {
    this.format = format;
    this.goal = goal;
    this.onProgress = onProgress;
    this.chain = new SplitChain(format, settings);
    this.outer = new MeteredSpool(format, goal.dualMono);
    this.inner = new MeteredSpool(format, goal.dualMono);
  }

  /**
   * The output is valid until `close`. It is the master, or else the source through the settings of an `audition`, at
   * the master's gain.
   */
  async normalise(source: Blocks, audition?: Settings): Promise<{ loudness: Loudness; output: Blocks }> {
    const { outer, inner, format, goal } = this;
    await outer.fill(source);
    await this.runFront();
    this.inputGainDb = lackingDb(goal.lufs - inner.lufs);
    if (this.inputGainDb !== 0) await this.runFront();
    if (!audition) return { loudness: await this.runBack(outer), output: outer.read() };

    const master = new MeteredSpool(format, goal.dualMono);
    const loudness = await this.runBack(master).finally(() => master.close());
    const settings = withGain(audition, loudness.gainDb);
    return { loudness, output: processAligned(format, settings, amplified(outer.read(), this.inputGainDb)) };
  }

  close(): void {
    this.outer.close();
    this.inner.close();
  }

  /** The gain at which `process` is likely to bring this spool to the goal. */
  private async estimate(
    spool: MeteredSpool,
    { share, withinLu }: typeof BACK_ESTIMATE,
    firstDb: number,
    process: (blocks: Blocks, gainDb: number) => Blocks,
  ): Promise<Guess> {
    const predict = await spool.predictor(share);
    const measure = (gainDb: number): Promise<number> => predict((blocks) => process(blocks, gainDb));
    return (await findGain(this.goal.lufs, withinLu, { gainDb: firstDb, slope: 1 }, measure)).next;
  }

  private refuseSilence({ lufs }: MeteredSpool, what: string): void {
    if (lufs === -Infinity) throw new UserError(`${this.goal.subject} has no loudness to adjust: ${what}`);
  }

  private async runFront(): Promise<void> {
    const { outer, inner, chain, inputGainDb } = this;
    this.refuseSilence(outer, 'it is silent');
    const front = (blocks: Blocks, gainDb: number): Blocks => chain.front(amplified(blocks, inputGainDb), gainDb);
    const whole = (blocks: Blocks, gainDb: number): Blocks => chain.back(front(blocks, gainDb), gainDb);
    const firstDb = this.goal.lufs - outer.lufs - inputGainDb;
    const gainDb = chain.frontReadsGain ? (await this.estimate(outer, FRONT_ESTIMATE, firstDb, whole)).gainDb : 0;
    await inner.fill(front(outer.read(), gainDb), () =>
      this.onProgress(READ + ((FRONT_DONE - READ) * inner.segments) / outer.segments),
    );
    this.refuseSilence(inner, 'these settings leave it silent');
  }

  private async runBack(master: MeteredSpool): Promise<Loudness> {
    const { inner, chain, goal, inputGainDb } = this;
    const back = (blocks: Blocks, gainDb: number): Blocks => chain.back(blocks, gainDb);
    const passes: Loudness[] = [];
    const pass = async (gainDb: number): Promise<number> => {
      const reduction = new ReductionMeter();
      await master.fill(chain.back(inner.read(), gainDb, reduction), () =>
        this.onProgress(FRONT_DONE + ((BACK_DONE - FRONT_DONE) * master.segments) / inner.segments),
      );
      const { lufs, ungated } = master;
      const { peaksDb: peakReductionsDb } = reduction;
      // The meter's gate alone may move the loudness too.
      const reductionDb = Math.max(
        0,
        Math.min(
          inner.lufs + gainDb - lufs,
          Object.values(peakReductionsDb).reduce((sum, db) => sum + db),
        ),
      );
      passes.unshift({ lufs, ungated, gainDb, inputGainDb, reductionDb, peakReductionsDb });
      return lufs;
    };
    const first = await this.estimate(inner, BACK_ESTIMATE, goal.lufs - inner.lufs, back);
    const { best } = await findGain(goal.lufs, AIM_LU, first, pass);
    if (passes[0].gainDb !== best.gainDb) await pass(best.gainDb);
    if (Math.abs(best.lufs - goal.lufs) <= ACCEPTED_LU) return passes[0];
    throw new UserError(`${goal.subject} ${missText(goal.lufs, passes[0])}`);
  }
}
