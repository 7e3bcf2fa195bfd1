// A recording of the sweep that is given to the import.
import type { DecodedAudio } from '../../codecs/read.ts';
import { PresetError } from '../error.ts';
import { chooseChannels } from '../measurement/channels.ts';
import { checkImpulse } from '../measurement/impulse.ts';
import { presetFromTakes, type NamedTake } from '../sweep/import.ts';
import { noSweep } from '../sweep/locate.ts';
import { SWEEP_SECONDS } from '../sweep/signal.ts';
import { analyseTake, search } from '../sweep/take.ts';
import type { Choices, Imported, Source } from './source.ts';

const MIN_RATE_HZ = 8000;

/** Throws a PresetError that names the cause. */
export function importTakes(takes: readonly NamedTake[], { kind = 'response', ...choices }: Choices): Imported {
  if (kind !== 'response' || choices.onto) throw new PresetError('A recording of the sweep can only be a response');
  if (choices.sheet !== undefined) throw new PresetError('Only a workbook has sheets');
  return { ...presetFromTakes(takes, choices), kind };
}

function isImpulse(audio: DecodedAudio): boolean {
  try {
    checkImpulse(audio);
    return true;
  } catch (error) {
    if (error instanceof PresetError) return false;
    throw error;
  }
}

/** Undefined for audio that is an impulse response, or cannot hold a sweep. */
export function openRecording(audio: DecodedAudio, fileName: string): Source | undefined {
  const { rateHz, samples } = audio;
  if (rateHz < MIN_RATE_HZ || samples[0].length < (SWEEP_SECONDS / 2) * rateHz) return undefined;
  const found = search({ rateHz, channels: samples });
  // A ringing impulse response can look like one sweep, and a knock in a quiet recording like an impulse.
  if (found.clicks.length < 2 && isImpulse(audio)) return undefined;

  function take(column?: string): NamedTake {
    const chosen = column === undefined ? found : search({ rateHz, channels: chooseChannels(samples, column) });
    if (chosen.clicks.length === 0) throw noSweep(', and it is not an impulse response either');
    return { ...analyseTake(chosen), name: fileName, damage: audio.warnings };
  }
  return { kinds: ['response'], take, derive: (choices) => importTakes([take(choices.column)], choices) };
}
