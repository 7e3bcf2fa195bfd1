import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEVICES, errorDb, levelsOf, pickUp, playOn, record, trueCurve } from '../presets/sweep/simulation.ts';
import { decode, filtered } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';
import { impulse, noise, RATE } from '../support/signals.ts';
import { bantam, bantamOk } from './bantam.ts';

const cwd = scratchFolders()();
const inFolder = (name) => join(cwd, name);
const importing = (...words) => bantam(['preset', 'import', ...words], { cwd });
const presetIn = (name) => JSON.parse(readFileSync(inFolder(name), 'utf8'));

const MICROPHONE = 'highpass=f=250:poles=1,equalizer=f=6000:t=q:w=1:g=6';
const microphoneDb = levelsOf(filtered([impulse(2 ** 15)], MICROPHONE)[0]);
const rows = Array.from({ length: 61 }, (_, step) => 20 * 2 ** (step / 6)).map((hz) => `${hz}\t${microphoneDb(hz)}\n`);
writeFileSync(inFolder('mic.txt'), `"Sens Factor =-1.2dB, SERNO: 7000001"\n${rows.join('')}`);

bantamOk(['sweep', '-o', 'sweep.wav'], { cwd });
const [played] = filtered([playOn(DEVICES.laptop, decode(inFolder('sweep.wav'))[0])], MICROPHONE);
const good = pickUp(played, { delay: 2.5, noiseDb: -65, humDb: -50 });
record(inFolder('desk.mp3'), good, { rate: 44100, ppm: 200, codec: ['-b:a', '96k'] });
record(inFolder('sofa.au'), good, { codec: [] });
record(inFolder('short.wav'), good.subarray(0, 16 * RATE));
record(inFolder('hiss.wav'), noise(3, 0.1));

test('recordings are averaged through a calibration, and a bad one is named and left out', () => {
  const run = importing('desk.mp3', 'short.wav', 'sofa.au', '--calibration', 'mic.txt', '-o', 'both.json');
  expect(run.stderr).toMatch(/not used: short\.wav: The recording is cut short.*Start recording first/);
  expect(run.stderr).not.toMatch('not calibrated');
  expect(run.stdout).toMatch(/desk\.mp3: .*clock 200 ppm.*Averaged: 2 recordings.*only for the volume setting/s);
  const { name, parameters, loudspeaker } = presetIn('both.json');
  expect([run.status, name, parameters['protect.on']]).toEqual([0, 'desk', true]);
  expect(errorDb(loudspeaker.response.points, trueCurve(DEVICES.laptop))).toBeLessThan(0.5);
  expect(Math.min(...loudspeaker.drive.points.map(([, db]) => db))).toBeLessThan(-6);
});

test("without a calibration, the microphone's response is in the curve, and the user is told", () => {
  expect(importing('sofa.au', '-o', 'one.json').stderr).toMatch('The microphone is not calibrated');
  expect(errorDb(presetIn('one.json').loudspeaker.response.points, trueCurve(DEVICES.laptop))).toBeGreaterThan(1.5);
});

test.each([
  [['hiss.wav'], /hiss\.wav: No sweep was found.*not an impulse response/],
  [['hiss.wav', 'short.wav'], /None of the 2 recordings/],
  [['mic.txt', 'sofa.au'], /mic\.txt: This is not a recording.*--calibration/],
  [['mic.txt', '--calibration', 'mic.txt'], /Only a recording of the sweep takes/],
  [['sofa.au', '--calibration', 'hiss.wav'], /hiss\.wav: .*not a microphone's calibration/],
])('%j is refused with the cause', (words, message) => {
  const { status, stderr } = importing(...words, '-o', 'none.json');
  expect([status, existsSync(inFolder('none.json'))]).toEqual([1, false]);
  expect(stderr).toMatch(message);
});

test('the sweep replaces no file unasked, and can play on one side', () => {
  expect(bantam(['sweep', '-o', 'sweep.wav'], { cwd }).stderr).toMatch('--force');
  bantamOk(['sweep', '-o', 'right.wav', '--channel', 'right'], { cwd });
  const peaks = decode(inFolder('right.wav')).map((side) => side.reduce((most, sample) => Math.max(most, sample)));
  expect(peaks).toEqual([expect.closeTo(0, 3), expect.closeTo(0.891, 2)]);
});
