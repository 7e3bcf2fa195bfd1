import { Controls } from '../../../dsp/bass/controls.as.ts';
import { createDevice } from '../../../dsp/bass/devices.as.ts';
import { GeneratorSetup } from '../../../dsp/bass/generator.as.ts';

export { doubles } from '../../../dsp/kernels/arrays.as';

/** Runs a bare device in place, with a cutoff of 100 Hz and all its harmonics. */
export function distort(generator: i32, rateHz: f64, samples: Float64Array): void {
  const controls = new Controls(false);
  controls.cutoffHz = 100;
  controls.lowestHz = 20;
  controls.oddGain = controls.evenGain = 1;
  const device = createDevice(new GeneratorSetup(rateHz, samples.length, 0, 0, controls), generator);
  device.reset();
  device.process(samples);
}
