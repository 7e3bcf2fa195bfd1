import { packSettings, type Settings } from '../parameters/settings.ts';
import { Box } from './box.ts';
import { curveDb } from './profile.ts';

/**
 * The loudspeaker's level in dB against its pass band, as a function of frequency: its measured curve, or else its
 * closed box, or else a closed box that is 3 dB down at `speaker.cutoff`.
 */
export function loudspeakerResponse(settings: Settings): (hz: number) => number {
  const response = settings.loudspeaker?.response;
  if (response?.length) return (hz) => curveDb(response, hz);
  const box = new Box();
  box.read(packSettings(settings));
  return (hz) => box.levelDb(box.resonanceHz / hz);
}
