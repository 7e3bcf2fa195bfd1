import { DelayLine } from '../../blocks/delay.ts';
import type { Block } from '../../blocks/block.ts';
import type { Floats } from '../../kernels/arena.ts';
import type { Kernels } from '../../kernels/kernels.generated.ts';
import { ClassicGenerator } from '../classic.ts';
import { Analysis } from '../clean/analysis.ts';
import type { Device } from '../devices.ts';
import type { Generator, GeneratorSetup } from '../generator.ts';
import { Sidechain } from './sidechain.ts';

/** FIL1, the device and FIL2 are about this late, so they get their input that much earlier. */
const FILTER_LAG_MS = 12;

/** A nonlinear device at the level that the sidechain asks for. With look-ahead, the device waits for the sidechain. */
export class AdaptiveDevice implements Generator {
  readonly latencyFrames: number;
  readonly inPhase = false;
  readonly sidechain: Sidechain;
  private readonly analysis: Analysis;
  private readonly generator: ClassicGenerator;
  private readonly delay: DelayLine;
  private readonly delayed: Block;
  private readonly kernels: Kernels;

  constructor(setup: GeneratorSetup, device: Device) {
    const { arena, rateHz, frames } = setup;
    this.analysis = new Analysis(setup);
    this.sidechain = new Sidechain(setup, this.analysis);
    this.generator = new ClassicGenerator(setup, device, 'levelled');
    this.latencyFrames = this.analysis.causal ? 0 : this.analysis.spanFrames;
    this.delay = new DelayLine(arena, 1, Math.max(0, this.latencyFrames - Math.round((FILTER_LAG_MS * rateHz) / 1000)));
    this.delayed = arena.block(1, frames);
    this.kernels = arena.kernels;
  }

  reset(): void {
    this.analysis.reset();
    this.sidechain.reset();
    this.generator.reset();
    this.delay.reset();
  }

  process(input: Floats, output: Floats): void {
    const { kernels, sidechain } = this;
    const { byteOffset, length } = this.delayed[0];
    sidechain.write(input);
    if (this.analysis.write(input)) sidechain.update();
    kernels.toDoubles(input.byteOffset, byteOffset, length);
    this.delay.process(this.delayed);
    kernels.toFloats(byteOffset, output.byteOffset, length);
    this.generator.level = sidechain.gain;
    this.generator.process(output, output);
  }
}
