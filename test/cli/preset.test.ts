import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { butterworthDb, fixture, measurementOf, SAMPLE_TEXT } from '../presets/samples.ts';
import { scratchFolders } from '../support/scratch.ts';
import { bantam, bantamOk } from './bantam.ts';

const newFolder = scratchFolders();
const SAMPLE_FILE = fixture('version-1.json');
let cwd;
beforeEach(() => void (cwd = newFolder()));

const place = (input) => ({ cwd, input, env: { ...process.env, BANTAM_PRESETS: join(cwd, 'mine') } });
const ok = (...args) => bantamOk(['preset', ...args], place()).stdout;
const run = (...args) => bantam(['preset', ...args], place());
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const write = (name, text) => writeFileSync(join(cwd, name), text);

test('import makes a preset of a measurement, says what it found, and replaces nothing unasked', () => {
  write(
    'desk.frd',
    measurementOf((hz) => 80 + butterworthDb(hz, 200)),
  );
  expect(ok('import', 'desk.frd', '-o', 'a.json', '--spacing', '20cm', '--distance', '1m')).toMatch(
    /Cutoff: (19|20)\d Hz/,
  );
  const first = read('a.json');
  expect(JSON.parse(first)).toMatchObject({ name: 'desk', parameters: { 'widen.on': true, 'speaker.angle': 5.7 } });
  expect(run('import', 'desk.frd', '-o', 'a.json', '--cutoff', '250').stderr).toMatch(/--force/);
  expect(run('import', 'desk.frd', '-o', 'desk.frd', '--force').stderr).toMatch(/is an input/);
  expect(read('a.json')).toBe(first);
  ok('import', 'desk.frd', '-o', 'a.json', '--cutoff', '250', '--force');
  expect(JSON.parse(read('a.json')).parameters['speaker.cutoff']).toBe(250);
});

test('import writes nothing from a file that it refuses', () => {
  write(
    'flat.csv',
    measurementOf(() => 80),
  );
  expect(run('import', 'flat.csv', '-o', 'a.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/flat\.csv.*never rolls off/),
  });
  expect(existsSync(join(cwd, 'a.json'))).toBe(false);
});

test('what is exported is imported whole', () => {
  const file = fixture('version-2.json');
  const text = readFileSync(file, 'utf8');
  ok('export', file, '-o', 'a.vstpreset');
  expect(ok('import', 'a.vstpreset', '-o', '-')).toBe(text);
  const line = ok('export', file);
  expect(ok('import', line, '-o', '-')).toBe(text);
  expect(bantamOk(['preset', 'import', '-', '-o', '-'], place(line)).stdout).toBe(text);
  expect(run('export', 'flat', '-o', 'a.fxp').stderr).toMatch(/vstpreset, text, pipewire, json, apo, wav, irs/);
});

test('a tuning goes in with the file that it names, and its correction comes out', () => {
  write('config.txt', 'Preamp: -3 dB\nInclude: bass.txt\nFilter: ON PK Fc 3000 Hz Gain -6 dB Q 1');
  write('other.txt', 'Filter: ON LSC Fc 150 Hz Gain 5 dB Q 0.7');
  expect(run('import', 'config.txt', '-o', '-').stderr).toMatch(/"bass.txt", which was not found[^]*--with/);
  const { stdout, stderr } = run('import', 'config.txt', '--with', 'other.txt', '--onto', 'tv', '-o', 'a.json');
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/tuning.*2 filters/),
    expect.stringMatching(/preamp of -3.0/),
  ]);
  expect(JSON.parse(read('a.json')).parameters).toMatchObject({ 'correction.on': true, 'speaker.cutoff': 160 });

  expect(ok('export', 'a.json', '--format', 'apo')).toMatch(/^Preamp: -5.\d dB\nFilter 1: ON PK Fc 20.00 Hz/m);
  expect(run('export', 'a.json', '-o', 'a.wav', '--rate', '44100').stderr).toMatch(/Only the fixed filters/);
  expect(ok('import', 'a.wav', '-o', 'b.json')).toMatch(/Assumed: a tuning[^]*44100 Hz[^]*--kind response/);
  expect(run('export', 'a.json', '-o', 'b.wav', '--rate', '44.1').stderr).toMatch(/whole number of Hz/);
  expect(run('export', 'flat', '-o', 'b.wav').stderr).toMatch(/no fixed filters/);
  expect(existsSync(join(cwd, 'b.wav'))).toBe(false);
});

test('a saved preset is listed, shown and compared, and its name stays text', () => {
  const name = '../Desk \x1b[2J';
  ok('save', name, '--preset', 'phone', '--set', 'bass.gain=2');
  expect(run('save', name).stderr).toMatch(/--force/);
  for (const text of [ok('list'), ok('show', name)]) {
    expect(text).toContain('../Desk');
    expect(text).not.toContain('\x1b');
  }
  expect(ok('diff', 'phone', name).match(/^\w+\.\w+ .*/gm)).toEqual([expect.stringMatching(/^bass\.gain +\S+ -> 2$/)]);
  expect(run('save', 'Other', '--set', 'bypass=on').stderr).toMatch(/no part of a preset/);
});

test('check names every fault of every file', () => {
  write('bad.json', SAMPLE_TEXT.replace('-4.5', '99').replace('"low"', '1'));
  const { status, stdout, stderr } = run('check', 'bad.json', SAMPLE_FILE);
  expect([status, stdout]).toEqual([1, `${SAMPLE_FILE}: valid\n`]);
  expect(stderr).toMatch(/bad\.json.*latency.*full, low\n.*bass\.gain.*-24 to 24 dB\n$/);
});

test('box makes a preset of a data sheet', () => {
  const figures = '--fs 90 --qts 0,35 --qes 0.4 --vas 1.5 --volume 0.5'.split(' ');
  expect(ok('box', 'Cube', ...figures)).toMatch(/Resonance in the box: 180 Hz, Q 0.70[^]*Efficiency: 0.27 %/);
  expect(JSON.parse(ok('show', 'cube', '--json')).parameters['speaker.cutoff']).toBe(182);
});
