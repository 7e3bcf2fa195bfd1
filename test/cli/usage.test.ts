import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PARAMETERS } from '../../dsp/parameters/table.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { scratchFolders } from '../support/scratch.ts';
import { bantam, bantamOk } from './bantam.ts';
import { riffChunk, wavOf } from './files.ts';

const cwd = scratchFolders()();
writeFileSync(join(cwd, 'mix.wav'), wavOf(riffChunk('data', Buffer.alloc(100))));

test.each([
  ['mix.wav -o o.wav --set bass.gian=3', /"bass.gian".*bass\.gain\?/],
  ['mix.wav -o o.wav --set cutoff=200', /speaker\.cutoff\?/],
  ['mix.wav -o o.wav --set bass.generator=integrater', /"integrater".*mean integrator\?/],
  ['mix.wav -o o.wav --set speaker.cutoff=5', /30 to 1500 Hz. The nearest is 30\./],
  ['mix.wav -o o.wav --set bass.gain=', /bass.gain cannot be ""/],
  ['mix.wav -o o.wav --set bass.on', /ID=VALUE/],
  ['mix.wav -o o.wav --preset flta', /"flat"\?/],
  ['mix.wav -o o.wav --format 24', /mean s24\?/],
  ['mix.wav -o o.flac --format f32', /FLAC cannot hold f32.*s24/],
  ['mix.wav -o o.wav --rate 44.1', /8000 to 384000 Hz/],
  ['mix.wav -o o.wav --loudness 14', /-60 to 0 LUFS/],
  ['mix.wav -o o.wav --spacing 20 --distance 1m', /--spacing.*unit/],
  ['mix.wav -o o.wav --spacing 20cm', /--distance/],
  ['mix.wav -o o.wav --spacing 20m --distance 1m', /84.3°.*1 to 60°/],
  ['mix.wav -o o.wav --forse', /--force\?/],
  ['mix.wav -o o.mp3', /writes .wav, .aiff and .flac/],
  ['mix.wav -o nowhere/o.wav', /no folder nowhere/],
  ['mix.wav mix.wav -o o.wav', /need a folder/],
  ['mox.wav -o o.wav', /mox.wav: there is no such file.*mix\.wav\?/],
])('one line and no file for: render %s', (line, message) => {
  const { status, stdout, stderr } = bantam(['render', ...line.split(' ')], { cwd });
  expect(stderr).toMatch(/^bantam: .*\n$/);
  expect(stderr).toMatch(message);
  expect([status, stdout, readdirSync(cwd)]).toEqual([1, '', ['mix.wav']]);
});

test("--version is the package's", () => {
  expect(bantamOk(['--version']).stdout.trim()).toBe(JSON.parse(readFileSync(inRoot('package.json'), 'utf8')).version);
});

test.each(['render', 'analyze'])('the manual has every option in the help of %s', (command) => {
  const manual = readFileSync(inRoot('docs/cli.md'), 'utf8');
  const flags = bantamOk([command, '--help']).stdout.match(/--[a-z]+/g);
  expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
});

test('params lists every parameter, or one group', () => {
  const { stdout } = bantamOk(['params']);
  for (const { id } of PARAMETERS) expect(stdout).toContain(`${id}: `);
  const speaker = JSON.parse(bantamOk(['params', 'speaker', '--json']).stdout);
  expect(speaker).toMatchObject([{ id: 'speaker.cutoff', min: 30, max: 1500, unit: 'Hz' }, { id: 'speaker.angle' }]);
});
