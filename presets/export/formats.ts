// The files that the fixed part of a correction can be exported as.
import type { Preset } from '../schema.ts';
import { toEqualizerApo } from './apo.ts';
import { toImpulseResponse } from './impulse.ts';

/** The correction's impulse response as a 32-bit float WAV file, with equal channels. */
async function toImpulseWav(preset: Preset, rateHz: number, channels: 1 | 2): Promise<Uint8Array<ArrayBuffer>> {
  // The editor starts without the codecs.
  const { packSamples } = await import('../../codecs/pcm.ts');
  const { wavHeader } = await import('../../codecs/wav/write.ts');
  const impulse = toImpulseResponse(preset, rateHz);
  const frames = impulse.length;
  const interleaved = Float32Array.from({ length: channels * frames }, (_, at) => impulse[Math.floor(at / channels)]);
  const body = packSamples(interleaved, 'f32', false);
  const header = wavHeader({ rateHz, channels, sampleFormat: 'f32', frames }, body.length);
  const bytes = new Uint8Array(header.length + body.length);
  bytes.set(header);
  bytes.set(body, header.length);
  return bytes;
}

export interface FilterFormat {
  readonly name: string;
  readonly title: string;
  readonly extension: string;
  write(preset: Preset, rateHz: number): string | Promise<Uint8Array<ArrayBuffer>>;
}

export const FILTER_FORMATS: readonly FilterFormat[] = [
  { name: 'apo', title: 'Equalizer APO list', extension: '.txt', write: toEqualizerApo },
  {
    name: 'wav',
    title: 'Impulse, mono WAV',
    extension: '.wav',
    write: (preset, rateHz) => toImpulseWav(preset, rateHz, 1),
  },
  {
    name: 'irs',
    title: 'Impulse, stereo .irs',
    extension: '.irs',
    write: (preset, rateHz) => toImpulseWav(preset, rateHz, 2),
  },
];
