import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decode, encode } from '../../support/ffmpeg.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { concat, scale, sine } from '../../support/signals.ts';
import { bantam, bantamOk } from '../bantam.ts';
import { difference, programme } from '../files.ts';

const cwd = scratchFolders()();
const at = (name) => join(cwd, name);
const run = (line, options = {}) => bantam(['render', ...line.split(' ')], { cwd, ...options });
const render = (line, options = {}) => bantamOk(['render', ...line.split(' ')], { cwd, ...options });

const WHOLE = programme(1.5).map((samples) => samples.map((sample, n) => sample * (1 - n / 100000)));
/** In natural order. One track is shorter than the chain's latency, and one is empty. */
const TRACKS = { '1.wav': [0, 30011], '2.wav': [30011, 30500], '9.wav': [30500, 30500], '10.wav': [30500, 72000] };
encode(at('whole.wav'), WHOLE);
mkdirSync(at('album'));
for (const [name, span] of Object.entries(TRACKS))
  encode(
    at(`album/${name}`),
    WHOLE.map((samples) => samples.slice(...span)),
  );

test.each([
  ['-p tv', 1],
  ['--loudness -12 --rate 32000', 2 / 3],
])('the tracks are the pieces of the joined file: %s', (options, ratio) => {
  render(`whole.wav -o joined.wav -f ${options}`);
  expect(render(`album -o out -f --album ${options}`).stderr).not.toMatch(/runs into/);
  const tracks = Object.keys(TRACKS).map((name) => decode(at(`out/${name}`)));
  Object.values(TRACKS).forEach(([start, end], n) =>
    expect(Math.abs(tracks[n][0].length - ratio * (end - start))).toBeLessThan(1),
  );
  const joined = [0, 1].map((channel) => concat(...tracks.map((track) => track[channel])));
  expect(difference(joined, decode(at('joined.wav')))).toBeLessThan(1e-6);
});

test('without --album, files that run into each other get a warning, and others none', () => {
  mkdirSync(at('apart'));
  const tone = sine(220, 0.41, 0.5);
  encode(at('apart/a.wav'), [tone.slice(0, 10000)]);
  encode(at('apart/b.wav'), [tone.slice(10000)]);
  encode(at('apart/c.wav'), [scale(tone.slice(50), -1)]);
  expect(render('apart -o apart-out -j 2').stderr).toMatch(
    /^bantam: warning: apart.a.wav runs into apart.b.wav without a gap\. .*--album.\n$/,
  );
});

test('files that differ in rate need --rate, and a bad file stops the album before anything is written', () => {
  mkdirSync(at('odd'));
  encode(at('odd/1.wav'), programme(0.25));
  encode(at('odd/2.wav'), programme(0.25, 32000), { rate: 32000 });
  expect(run('odd -o odd-out --album -p flat').stderr).toMatch(/2.wav: it is 32000 Hz.*Give --rate/);
  writeFileSync(at('odd/3.wav'), 'text');
  expect(run('odd -o odd-out --album -p flat --rate 48000')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/3.wav: it is not audio/),
  });
  expect(readdirSync(at('odd-out'))).toEqual([]);
  render('odd/2.wav odd/1.wav -o odd-out --album -p flat --rate 48000');
  expect(decode(at('odd-out/2.wav'))[0]).toHaveLength(12000);
  expect(difference(decode(at('odd-out/1.wav')), decode(at('odd/1.wav')))).toBe(0);
});
