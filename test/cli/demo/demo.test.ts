import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { writeDemo } from '../../../cli/demo/files.ts';
import { demoMusic } from '../../../cli/demo/music.ts';
import { bandChangesDb } from '../../measure/hearing.ts';
import { amplitudeAt, bandpass, db, peak, rmsDb } from '../../support/analysis.ts';
import { decode } from '../../support/ffmpeg.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { minus, RATE } from '../../support/signals.ts';

const folder = join(scratchFolders()(), 'new', 'demo');
let sounds;
beforeAll(async () => (sounds = (await writeDemo(folder)).map(({ path }) => decode(path))));

test('there are four files of 19.2 s in real stereo, and none clips', () => {
  expect(sounds).toHaveLength(4);
  for (const [left, right] of sounds) {
    expect(left).toHaveLength(19.2 * RATE);
    expect(db(Math.max(peak(left), peak(right)))).toBeLessThan(-0.95);
    expect(rmsDb(minus(left, right))).toBeGreaterThan(-40);
  }
});

test('each loops without a step', () => {
  for (const x of sounds.flat()) expect(Math.abs(x[0] - 2 * x.at(-1) + x.at(-2))).toBeLessThan(0.002);
});

test('the laptop loses the first bass note, and Bantam brings it back as harmonics', () => {
  const [before, , heardBefore, heardAfter] = sounds.map(([left]) => left.subarray(0.2 * RATE, 0.55 * RATE));
  const harmonicsDb = (x) => db(Math.hypot(...[4, 5, 7, 8].map((k) => amplitudeAt(x, 55 * k))));
  expect(db(amplitudeAt(heardBefore, 55) / amplitudeAt(before, 55))).toBeLessThan(-20);
  expect(harmonicsDb(heardAfter) - harmonicsDb(heardBefore)).toBeGreaterThan(10);
});

test('the bass is heard under the chords too, and the midrange stays as it was', () => {
  const [before, , heardBefore, heardAfter] = sounds.map(([left]) => left.subarray(4.8 * RATE));
  const band = (x, lowHz, highHz) => rmsDb(bandpass(x, lowHz, highHz));
  expect(band(heardAfter, 200, 400) - band(heardBefore, 200, 400)).toBeGreaterThan(2);
  expect(band(heardAfter, 700, 4000) - band(heardBefore, 700, 4000)).toBeCloseTo(0, 0);
  expect(Math.max(...bandChangesDb(before, heardAfter)) - bandChangesDb(before, heardAfter).at(-3)).toBeLessThan(6);
});

test('the music is made for the rate that is asked for', () => {
  const [left] = demoMusic(8000);
  expect(left).toHaveLength(19.2 * 8000);
  expect(amplitudeAt(left.subarray(1600, 4400), 55, 8000)).toBeGreaterThan(0.05);
});
