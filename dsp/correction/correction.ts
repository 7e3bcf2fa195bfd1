import type { Block } from '../blocks/block.ts';
import type { Module, Notice, Processor, Setup } from '../chain/module.ts';
import { BellRow } from '../loudspeaker/bell-row.ts';
import { PROFILE } from '../loudspeaker/profile.ts';
import { PROFILE_SLOT } from '../parameters/settings.ts';
import { slotOf } from '../parameters/table.ts';
import { CorrectionCurves } from './curves.ts';
import { Extension } from './extension.ts';

const ON = slotOf('correction.on');
const EXTENSION = slotOf('correction.extension');
const PAL_ON = slotOf('pal.on');

/** A minimum-phase equaliser, and then a bass lift that follows the room that the moment leaves. */
class Correction implements Processor {
  readonly latencyFrames = 0;
  private readonly curves = new CorrectionCurves();
  private readonly equaliser: BellRow;
  private readonly extension: Extension;

  constructor(setup: Setup) {
    this.equaliser = new BellRow(setup);
    this.extension = new Extension(setup);
  }

  configure(values: Float64Array): void {
    const { curves, equaliser, extension } = this;
    curves.read(values);
    if (equaliser.fit.aimAt(curves.fixedDb)) equaliser.design();
    if (extension.bells.fit.aimAt(curves.liftDb)) extension.bells.design();
    let peakDb = 0;
    for (let point = 0; point < curves.liftDb.length; point++) peakDb = Math.max(peakDb, curves.liftDb[point]);
    extension.peakDb = peakDb;
    extension.configure(values);
  }

  reset(): void {
    this.equaliser.reset();
    this.extension.reset();
  }

  process(block: Block): void {
    this.equaliser.process(block);
    this.extension.process(block);
  }
}

/** Parametric pre-processing has an equaliser of its own for its emitter. */
export const isCorrecting = (values: Float64Array): boolean => values[ON] !== 0 && values[PAL_ON] === 0;

export const correction: Module = {
  methods: () => [{ name: 'correction', create: (setup) => new Correction(setup) }],

  isOn: isCorrecting,

  notices(values): Notice[] {
    if (values[ON] === 0) return [];
    if (values[PAL_ON] !== 0)
      return [{ parameter: 'correction.on', text: 'Correction is off while parametric pre-processing is on.' }];
    if (values[PROFILE_SLOT + PROFILE.hasCorrection] > 0 && values[EXTENSION] > 0)
      return [{ parameter: 'correction.extension', text: 'A tuning sets its own bass, so Extension does nothing.' }];
    return [];
  },
};
