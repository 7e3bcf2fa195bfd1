import { DelayLine } from '../../blocks/delay.as.ts';
import { Block, createBlock, Floats } from '../../kernels/arrays.as.ts';
import { toDoubles, toFloats } from '../../kernels/floats.as.ts';
import { ClassicGenerator } from '../classic.as.ts';
import { Analysis } from '../clean/analysis.as.ts';
import { Device } from '../devices.as.ts';
import { Generator, GeneratorSetup } from '../generator.as.ts';
import { Sidechain } from './sidechain.as.ts';

/** FIL1, the device and FIL2 are about this late, so they get their input that much earlier. */
const FILTER_LAG_MS = 12;

/** A nonlinear device at the level that the sidechain asks for. With look-ahead, the device waits for the sidechain. */
export class AdaptiveDevice extends Generator {
  private readonly sidechain: Sidechain;
  private readonly analysis: Analysis;
  private readonly generator: ClassicGenerator;
  private readonly delay: DelayLine;
  private readonly delayed: Block;

  constructor(setup: GeneratorSetup, device: Device) {
    super();
    this.analysis = new Analysis(setup);
    this.sidechain = new Sidechain(setup, this.analysis);
    this.verdict = this.sidechain.verdict;
    this.generator = new ClassicGenerator(setup, device, true);
    this.latencyFrames = this.analysis.latencyFrames;
    this.delay = new DelayLine(1, max(0, this.latencyFrames - i32(Math.round((FILTER_LAG_MS * setup.rateHz) / 1000))));
    this.delayed = createBlock(1, setup.frames);
  }

  reset(): void {
    this.analysis.reset();
    this.sidechain.reset();
    this.generator.reset();
    this.delay.reset();
  }

  process(input: Floats, output: Floats): void {
    this.sidechain.write(input);
    if (this.analysis.write(input)) this.sidechain.update();
    toDoubles(input, this.delayed[0]);
    this.delay.process(this.delayed);
    toFloats(this.delayed[0], output);
    this.generator.level = this.sidechain.verdict.gain;
    this.generator.process(output, output);
  }
}
