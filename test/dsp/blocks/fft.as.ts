import { Fft } from '../../../dsp/blocks/fft.as.ts';
import { toDoubles, toFloats } from '../../../dsp/kernels/floats.as.ts';

export { doubles } from '../../../dsp/kernels/arrays.as';

/** In place. */
export function transform(re: Float64Array, im: Float64Array, inverse: boolean): void {
  const fft = new Fft(re.length);
  toFloats(re, fft.re);
  toFloats(im, fft.im);
  if (inverse) fft.inverse();
  else fft.forward();
  toDoubles(fft.re, re);
  toDoubles(fft.im, im);
}
