import type { Module, Notice } from '../chain/module.ts';
import * as SLOT from '../parameters/slots.generated.ts';

/** Parametric pre-processing has an equaliser of its own for its emitter. */
export const isCorrecting = (values: Float64Array): boolean =>
  values[SLOT.correctionOn] !== 0 && values[SLOT.palOn] === 0;

export const correction: Module = {
  when: { 'correction.on': true, 'pal.on': false },

  methods: () => [{ name: 'correction', create: (kernels, setup) => kernels.createCorrection(setup) }],

  notices(values): Notice[] {
    if (values[SLOT.correctionOn] === 0) return [];
    if (values[SLOT.palOn] !== 0)
      return [{ parameter: 'correction.on', text: 'Correction is off while parametric pre-processing is on.' }];
    if (values[SLOT.hasCorrection] > 0 && values[SLOT.correctionExtension] > 0)
      return [{ parameter: 'correction.extension', text: 'A tuning sets its own bass, so Extension does nothing.' }];
    return [];
  },
};
