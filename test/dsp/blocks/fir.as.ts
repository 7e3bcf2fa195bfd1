import { Decimator, Fir, Interpolator } from '../../../dsp/blocks/fir.as.ts';

export { doubles } from '../../../dsp/kernels/arrays.as';

function through<Filter>(filter: Filter, input: Float64Array, output: Float64Array): void {
  for (let from = 0, to = 0; from < input.length;) {
    for (let n = 0; n < filter.input.length; n++) filter.input[n] = input[from++];
    filter.run();
    for (let n = 0; n < filter.output.length; n++) output[to++] = filter.output[n];
  }
}

export function convolve(taps: Float64Array, frames: i32, input: Float64Array, output: Float64Array): void {
  through(new Fir(taps, frames), input, output);
}

export function decimate(taps: Float64Array, frames: i32, input: Float64Array, output: Float64Array, by: i32): void {
  through(new Decimator(taps, by, frames), input, output);
}

export function interpolate(taps: Float64Array, frames: i32, input: Float64Array, output: Float64Array, by: i32): void {
  through(new Interpolator(taps, by, frames), input, output);
}
