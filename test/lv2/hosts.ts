import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bantamOk } from '../cli/bantam.ts';
import { BUNDLE } from '../host/system.ts';
import { decode, encode } from '../support/ffmpeg.ts';

export const BUILD = dirname(BUNDLE);
export const LV2_BUNDLE = join(BUILD, 'bantam.lv2');

/** The environment of a user whose home is `home`, and who has nothing of the tester's. */
export const userIn = (home, more = {}) => ({ HOME: home, PATH: '/usr/bin:/bin', LANG: 'C.UTF-8', ...more });

/** What `bantam render` makes of a sound, with a preset's name or document. */
export function rendered(folder, sound, preset, ...words) {
  const [input, output, file] = ['dry.wav', 'rendered.wav', 'preset.json'].map((name) => join(folder, name));
  encode(input, sound);
  writeFileSync(file, JSON.stringify(preset));
  const name = typeof preset === 'string' ? preset : file;
  bantamOk(['render', input, '-o', output, '--format', 'f32', '--force', '--preset', name, ...words]);
  return decode(output, { channels: sound.length });
}

/** Its cone moves so far that the protection acts on any bass, but only if the box is known. */
export const FRAGILE = {
  version: 1,
  name: 'Små "2" \\ # högtalare',
  parameters: { 'speaker.cutoff': 90, 'bass.gain': -3.3, 'protect.on': true },
  loudspeaker: {
    thieleSmall: { fsHz: 90, qts: 0.9, qes: 1, vasLitres: 3, reOhms: 4, sdCm2: 20, xmaxMm: 0.5, fullScaleVolts: 8 },
  },
};
