import { NEPERS_PER_DB, type Block } from '../blocks/block.ts';
import type { Setup } from '../chain/module.ts';
import type { Handle } from '../kernels/address.ts';
import type { Doubles } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import { BELL_COUNT, BELL_Q, BellFit } from './bell-fit.ts';

/** The filter that plays a `BellFit`. Aim `fit`, then call `design`. See bells.as.ts. */
export class BellRow {
  readonly fit: BellFit;
  private readonly kernels: Kernels;
  private readonly bells: Handle<'Bells'>;
  private readonly settings: Doubles;

  constructor({ arena, rateHz, quantumFrames }: Setup) {
    this.fit = new BellFit(rateHz);
    this.kernels = arena.kernels;
    this.bells = arena.kernels.createBells(BELL_COUNT, quantumFrames);
    this.settings = arena.doubles(1 + 2 * BELL_COUNT);
  }

  design(): void {
    const { fit, settings } = this;
    fit.solve();
    settings[0] = BELL_Q;
    for (let bell = 0; bell < BELL_COUNT; bell++) {
      settings[1 + 2 * bell] = fit.centres[bell];
      settings[2 + 2 * bell] = Math.exp((fit.gainsDb[bell] * NEPERS_PER_DB) / 2);
    }
    this.kernels.designBells(this.bells, settings.byteOffset);
  }

  reset(): void {
    this.kernels.resetBells(this.bells);
  }

  process(block: Block): void {
    this.kernels.runBells(this.bells, block[0].byteOffset, block[block.length - 1].byteOffset);
  }
}
