// The accuracy of `bantam preset import` for each simulated device and each kind of recording. It prints the table of
// docs/measuring.md.
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import * as simulation from '../presets/sweep/simulation.ts';
import { scratchFolders } from '../support/scratch.ts';
import { bantamOk } from './bantam.ts';

const { convolve, DEVICES, errorDb, pickUp, playedOn, record, room, trueCurve } = simulation;
const folder = scratchFolders()();
const bitRate = (rate) => ['-b:a', rate];

const KINDS = {
  'Clean, 48 kHz WAV': { file: 'a.wav' },
  '96 kHz FLAC, clock 200 ppm slow': { file: 'a.flac', rate: 96000, ppm: -200, codec: [] },
  '44.1 kHz AIFF, clock 200 ppm fast': { file: 'a.aiff', rate: 44100, ppm: 200, codec: [] },
  '9 s of delay': { file: 'a.wav', delay: 9 },
  'Hum at -35 dBFS': { file: 'a.wav', humDb: -35 },
  'Noise at -50 dBFS': { file: 'a.wav', noiseDb: -50 },
  'MP3, 96 kbit/s': { file: 'a.mp3', codec: bitRate('96k') },
  'M4A, 96 kbit/s': { file: 'a.m4a', codec: bitRate('96k') },
  'Vorbis, 64 kbit/s': { file: 'a.ogg', codec: bitRate('64k') },
  'Opus, 64 kbit/s': { file: 'a.opus', codec: bitRate('64k') },
  'A room, at 40 cm': { file: 'a.wav', metres: 0.4 },
  'A room, at 50 cm, three places': { file: 'a.wav', metres: 0.5, places: 3 },
  // Further than the guide allows. The room's first reflections raise the bass, and no window can leave them out.
  'A room, at 1 m': { file: 'a.wav', metres: 1, mostDb: 2 },
  'All at once, at 40 cm': {
    ...{ file: 'a.m4a', rate: 44100, ppm: 200, codec: bitRate('96k') },
    ...{ delay: 4, humDb: -40, noiseDb: -55, metres: 0.4 },
  },
};

const table = {};
afterAll(() => console.table(table));

describe.each(Object.entries(DEVICES))('the %s', (name, device) => {
  test.each(Object.entries(KINDS))('%s', (kind, { file, metres, places = 1, mostDb = 1, ...faults }) => {
    const files = Array.from({ length: places }, (_, place) => {
      const heard = metres ? convolve(folder, playedOn(device), room(metres, place)) : playedOn(device);
      return record(join(folder, place + file), pickUp(heard, { ...faults, seed: place + 1 }), faults);
    });
    const { loudspeaker } = JSON.parse(bantamOk(['preset', 'import', ...files, '-o', '-']).stdout);
    const error = errorDb(loudspeaker.response.points, trueCurve(device));
    table[kind] = { ...table[kind], [name]: Number(error.toFixed(2)) };
    expect(error).toBeLessThan(mostDb);
    expect(Math.min(...loudspeaker.drive.points.map(([, db]) => db))).toBeLessThan(-5);
  });
});
