import type { Sound } from '../../../codecs/types.ts';
import type { Format } from '../../../dsp/chain/module.ts';
import { ProgrammeMeter } from '../../analysis/programme-meter.ts';
import type { Blocks } from '../process.ts';
import { Spool } from './spool.ts';

const MIN_SAMPLED_SEGMENTS = 24;
const MAX_SAMPLED_SEGMENTS = 200;

/** Audio in a temporary file, with its loudness. */
export class MeteredSpool {
  lufs = -Infinity;
  ungated = false;
  private readonly spool: Spool;
  private readonly newMeter: () => ProgrammeMeter;
  private segmentLufs: number[] = [];

  constructor(format: Format, dualMono?: boolean) {
    this.spool = new Spool(format);
    this.newMeter = () => new ProgrammeMeter(format, dualMono);
  }

  get segments(): number {
    return this.segmentLufs.length;
  }

  /** Replaces the contents. */
  async fill(blocks: Blocks, onSegment?: () => void): Promise<void> {
    const programme = this.newMeter();
    this.segmentLufs = [];
    await this.spool.fill(blocks, (segment) => {
      programme.add(segment);
      this.segmentLufs.push(programme.meter.momentaryLufs);
      onSegment?.();
    });
    this.lufs = programme.finish();
    this.ungated = programme.ungated;
  }

  read(): AsyncGenerator<Sound> {
    return this.spool.read();
  }

  /**
   * The loudness that the whole would have after `process`, judged by about this share of it: segments that are spread
   * evenly over its range of loudness. The whole is taken to gain as much as they do.
   */
  async predictor(share: number): Promise<(process: (blocks: Blocks) => Blocks) => Promise<number>> {
    const { segmentLufs, segments, spool } = this;
    const ranked = [...segmentLufs.keys()].sort((a, b) => segmentLufs[a] - segmentLufs[b] || 0);
    const wanted = Math.max(MIN_SAMPLED_SEGMENTS, Math.floor(share * segments));
    const count = Math.min(wanted, MAX_SAMPLED_SEGMENTS, segments);
    let sample = Array.from({ length: count }, (_, n) => ranked[Math.floor(((n + 0.5) * segments) / count)]);
    // A short event in a long silence.
    if (sample.every((index) => segmentLufs[index] < this.lufs - 10)) sample = ranked.slice(-count);
    sample.sort((a, b) => a - b);
    const offsetLu = this.lufs - (await this.measure(spool.read(sample)));
    return async (process) => offsetLu + (await this.measure(process(spool.read(sample))));
  }

  close(): void {
    this.spool.close();
  }

  private async measure(blocks: Blocks): Promise<number> {
    const meter = this.newMeter();
    for await (const block of blocks) meter.add(block);
    return meter.finish();
  }
}
