import { Processor, Setup } from '../chain/processor.as.ts';
import { Block } from '../kernels/arrays.as.ts';
import { BellRow } from '../loudspeaker/bell-row.as.ts';
import { CorrectionCurves } from './curves.ts';
import { Extension } from './extension.as.ts';

/** A minimum-phase equaliser, and then a bass lift that follows the room that the moment leaves. */
class Correction implements Processor {
  readonly latencyFrames: i32 = 0;
  private readonly curves: CorrectionCurves = new CorrectionCurves();
  private readonly equaliser: BellRow;
  private readonly extension: Extension;

  constructor(setup: Setup) {
    this.equaliser = new BellRow(setup);
    this.extension = new Extension(setup);
  }

  configure(values: Float64Array): void {
    this.curves.read(values);
    if (this.equaliser.fit.aimAt(this.curves.fixedDb)) this.equaliser.design();
    this.extension.configure(values, this.curves.liftDb);
  }

  reset(): void {
    this.equaliser.reset();
    this.extension.reset();
  }

  process(block: Block): void {
    this.equaliser.process(block, block);
    this.extension.process(block);
  }
}

export function createCorrection(setup: Setup): Processor {
  return new Correction(setup);
}
