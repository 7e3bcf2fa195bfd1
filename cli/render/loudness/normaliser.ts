// Brings a programme to a loudness at little more than the cost of one render. The stages that ignore the output gain
// run once, into a temporary file. The gain is sought on a sample of that, and then proved on the whole.
import { UserError } from '../../../codecs/errors.ts';
import type { Format } from '../../../dsp/chain/module.ts';
import type { Settings } from '../../../dsp/parameters/settings.ts';
import { ProgrammeMeter } from '../../analysis/programme-meter.ts';
import type { Loudness } from '../job.ts';
import { SplitChain, type Blocks } from '../process.ts';
import { ReductionMeter } from './reduction.ts';
import { findGain, type Guess } from './search.ts';
import { Spool } from './spool.ts';

const AIM_LU = 0.05;
/** With the 0.1 LU by which meters may differ, this keeps the result within 0.3 LU. */
const ACCEPTED_LU = 0.2;
/** The sample need only come near, since the step after its last trial counts too. */
const SAMPLE_AIM_LU = 0.1;
const SAMPLED_SHARE = 1 / 8;
const MIN_SAMPLED_SEGMENTS = 8;
const MAX_SAMPLED_SEGMENTS = 200;

/** Segments that are spread evenly over the range of loudness, in their order in time. */
function sampleOf(segmentLufs: readonly number[]): number[] {
  const ranked = [...segmentLufs.keys()].sort((a, b) => segmentLufs[a] - segmentLufs[b] || 0);
  const count = Math.min(MAX_SAMPLED_SEGMENTS, Math.floor(SAMPLED_SHARE * ranked.length));
  return Array.from({ length: count }, (_, n) => ranked[Math.floor(((n + 0.5) * ranked.length) / count)]).sort(
    (a, b) => a - b,
  );
}

export class Normaliser {
  private readonly format: Format;
  private readonly dualMono: boolean | undefined;
  private readonly chain: SplitChain;
  private readonly beforeGain: Spool;
  private master: Spool | undefined;
  private readonly segmentLufs: number[] = [];
  private beforeGainLufs = -Infinity;

  constructor(format: Format, settings: Settings, dualMono?: boolean) {
    this.format = format;
    this.dualMono = dualMono;
    this.chain = new SplitChain(format, settings);
    this.beforeGain = new Spool(format);
  }

  /** Takes the source, and gives its loudness where the output gain starts to matter. */
  async take(source: Blocks): Promise<number> {
    const programme = this.newMeter();
    await this.beforeGain.fill(this.chain.beforeGain(source), (segment) => {
      programme.add(segment);
      this.segmentLufs.push(programme.meter.momentaryLufs);
    });
    return (this.beforeGainLufs = programme.finish());
  }

  /** Gives the master, which is valid until `close`. `subject` names the programme in an error. */
  async bringTo(
    targetLufs: number,
    subject: string,
    onPass: (share: number) => void,
  ): Promise<Omit<Loudness, 'inputGainDb'> & { master: Blocks }> {
    let last: Omit<Loudness, 'inputGainDb'> | undefined;
    const { best } = await findGain(targetLufs, AIM_LU, await this.estimate(targetLufs), async (gainDb) => {
      last = await this.render(gainDb, onPass);
      return last.lufs;
    });
    if (!(Math.abs(best.lufs - targetLufs) <= ACCEPTED_LU)) {
      const advice =
        best.lufs < targetLufs ? ' A shorter limiter.release or a higher limiter.ceiling allows more.' : '';
      throw new UserError(
        `${subject} cannot be brought to ${targetLufs} LUFS. The nearest is ${best.lufs.toFixed(1)} LUFS, with ${best.gainDb.toFixed(1)} dB of gain.${advice}`,
      );
    }
    const loudness = last?.gainDb === best.gainDb ? last : await this.render(best.gainDb, onPass);
    return { ...loudness, master: this.master?.read() ?? [] };
  }

  close(): void {
    this.beforeGain.close();
    this.master?.close();
  }

  private newMeter(): ProgrammeMeter {
    return new ProgrammeMeter(this.format, this.dualMono);
  }

  private async measure(blocks: Blocks): Promise<number> {
    const meter = this.newMeter();
    for await (const block of blocks) meter.add(block);
    return meter.finish();
  }

  /** Takes the whole to gain as much loudness as the sample does. */
  private async estimate(targetLufs: number): Promise<Guess> {
    const { chain, beforeGain } = this;
    const linear = { gainDb: targetLufs - this.beforeGainLufs, slope: 1 };
    const sample = sampleOf(this.segmentLufs);
    if (sample.length < MIN_SAMPLED_SEGMENTS) return linear;
    const sampleLufs = await this.measure(beforeGain.read(sample));
    if (sampleLufs === -Infinity) return linear;
    const measure = (gainDb: number): Promise<number> => this.measure(chain.fromGain(beforeGain.read(sample), gainDb));
    return (await findGain(sampleLufs + linear.gainDb, SAMPLE_AIM_LU, linear, measure)).next;
  }

  private async render(gainDb: number, onPass: (share: number) => void): Promise<Omit<Loudness, 'inputGainDb'>> {
    const { chain, beforeGain } = this;
    const master = (this.master ??= new Spool(this.format));
    const [programme, reduction] = [this.newMeter(), new ReductionMeter()];
    chain.back.observe(reduction);
    await master.fill(chain.fromGain(beforeGain.read(), gainDb), (segment) => {
      programme.add(segment);
      reduction.weigh(programme.meter.momentaryLufs);
      onPass(master.segments / beforeGain.segments);
    });
    return { gainDb, lufs: programme.finish(), ungated: programme.ungated, reductions: reduction.reductions };
  }
}
