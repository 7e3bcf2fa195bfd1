import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { decode } from '../support/ffmpeg.ts';
import { RATE } from '../support/signals.ts';

/** Gives `recordings(kind, seconds)`: the opening of each file in a folder's music/, speech/ or notes/, as stereo. */
export const recordingsIn = (folder) => (kind, seconds) => {
  if (!folder) return [];
  if (!existsSync(join(folder, kind))) throw new Error(`${folder} has no folder ${kind}`);
  return readdirSync(join(folder, kind))
    .sort()
    .map((file) => ({ name: parse(file).name, sound: decode(join(folder, kind, file), { rate: RATE, seconds }) }));
};
