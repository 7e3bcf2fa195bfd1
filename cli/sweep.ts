import { UserError } from '../codecs/errors.ts';
import { containerNamed, writeAudio } from '../codecs/node/write.ts';
import { printable } from '../presets/error.ts';
import { MEASUREMENT, secondsOf, SWEEP_FORMAT, testSignal, type Side } from '../presets/sweep/signal.ts';

export interface SweepOptions {
  readonly output: string;
  readonly channel: Side | 'both';
  readonly force?: boolean;
}

const STEPS = `
The third of its four sweeps is close to full scale, and loud. Protect your ears.
  1. Copy it to the device. Turn off the device's own sound effects, and set the volume that you listen at.
  2. Put a microphone or a phone 30 to 50 cm in front of it, with automatic gain and noise suppression off.
  3. Start recording, play the whole file, and stop.
  4. bantam preset import RECORDING`;

export async function writeSweep({ output, channel, force }: SweepOptions): Promise<void> {
  if (output !== '-' && !containerNamed(output))
    throw new UserError(`cannot write ${output}: Bantam writes .wav, .aiff and .flac`);
  await writeAudio(output, SWEEP_FORMAT, [testSignal(MEASUREMENT, channel)], { force });
  if (output !== '-') console.log(`Wrote ${printable(output)}: ${Math.round(secondsOf(MEASUREMENT))} seconds.${STEPS}`);
}
