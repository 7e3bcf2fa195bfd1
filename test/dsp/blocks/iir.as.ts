import { Cascade } from '../../../dsp/blocks/cascade.as.ts';
import { Equaliser, Shape } from '../../../dsp/blocks/equaliser.as.ts';
import { BandpassFilter, PassFilter } from '../../../dsp/blocks/iir.as.ts';
import { Prototype } from '../../../dsp/blocks/prototypes.as.ts';

export { butterworth, chebyshev, elliptic } from '../../../dsp/blocks/prototypes.as';
export { doubles } from '../../../dsp/kernels/arrays.as';

export function pass(analogue: Prototype, rateHz: f64, cutoffHz: f64, highpass: boolean): Cascade {
  const filter = new PassFilter(analogue, rateHz, 1);
  if (highpass) filter.setHighpass(cutoffHz);
  else filter.setLowpass(cutoffHz);
  return filter;
}

export function bandpass(analogue: Prototype, rateHz: f64, lowHz: f64, highHz: f64): Cascade {
  const filter = new BandpassFilter(analogue, rateHz, 1);
  filter.setEdges(lowHz, highHz);
  return filter;
}

export function band(shape: Shape, rateHz: f64, hz: f64, gainDb: f64, q: f64): Cascade {
  const filter = new Equaliser(1, rateHz, 1);
  filter.setBand(0, shape, hz, gainDb, q);
  return filter;
}

export function filter(cascade: Cascade, samples: Float64Array): void {
  cascade.process(samples, samples);
}
