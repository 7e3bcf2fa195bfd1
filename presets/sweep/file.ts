import { packSamples } from '../../codecs/pcm.ts';
import { Quantiser } from '../../codecs/quantiser.ts';
import { wavHeader } from '../../codecs/wav/write.ts';
import { MEASUREMENT, SWEEP_FORMAT, testSignal } from './signal.ts';

/** The WAV file that `bantam sweep` writes, for a page to save. */
export function sweepFile(): Blob {
  const signal = testSignal(MEASUREMENT, 'both');
  const { sampleFormat } = SWEEP_FORMAT;
  const bytes = packSamples(new Quantiser(sampleFormat).run(signal), sampleFormat, false);
  const header = wavHeader({ ...SWEEP_FORMAT, frames: signal[0].length }, bytes.length);
  return new Blob([new Uint8Array(header), new Uint8Array(bytes)]);
}
