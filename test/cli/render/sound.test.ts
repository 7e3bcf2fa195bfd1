import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bandpass, peak, rmsDb } from '../../support/analysis.ts';
import { decode, encode } from '../../support/ffmpeg.ts';
import { render as throughChain } from '../../support/render.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { noise } from '../../support/signals.ts';
import { bantam, bantamOk } from '../bantam.ts';
import { difference, probe, programme } from '../files.ts';

const cwd = scratchFolders()();
const at = (name) => join(cwd, name);
const run = (line, options = {}) => bantam(['render', ...line.split(' ')], { cwd, ...options });
const render = (line, options = {}) => bantamOk(['render', ...line.split(' ')], { cwd, ...options });

encode(at('mix.wav'), programme(1.5));
encode(at('cd.wav'), programme(0.5), { codec: ['-c:a', 'pcm_s16le'] });
encode(at('call.wav'), [bandpass(noise(3, 0.1, 1, 8000), 200, 3400, 8000, 401)], {
  rate: 8000,
  codec: ['-c:a', 'pcm_mulaw'],
});

test('flat gives back the same samples at the same depth', () => {
  expect(render('cd.wav -o flat.flac --preset flat').stderr).toBe('');
  expect(probe(at('flat.flac')).bits_per_raw_sample).toBe('16');
  expect(difference(decode(at('flat.flac')), decode(at('cd.wav')))).toBe(0);
});

test("the output is the chain's, in time with the input; spacing and distance give the angle", () => {
  render(
    'mix.wav -o wide.wav -p flat -s bass.on=on -s widen.on=true -s speaker.cutoff=0.2k --spacing 8in --distance 50,8cm',
  );
  const parameters = {
    'bass.on': true,
    'widen.on': true,
    'speaker.cutoff': 200,
    'speaker.angle': (Math.atan(0.2) * 180) / Math.PI,
  };
  expect(difference(decode(at('wide.wav')), throughChain(decode(at('mix.wav')), parameters))).toBeLessThan(1e-6);
});

test('without a preset it turns the deep bass down, and dithers what it changed', () => {
  expect(render('cd.wav -o default.wav').stdout).toMatch(/s16 with dither/);
  const bassDb = (name) => rmsDb(bandpass(decode(at(name))[0], 20, 110));
  expect(bassDb('default.wav')).toBeLessThan(bassDb('cd.wav') - 8);
});

test('clipping is reported for integers only', () => {
  expect(render('cd.wav -o hot.wav -p flat -s output.gain=12').stderr).toMatch(/\d+ samples were clipped/);
  expect(render('cd.wav -o float.wav -p flat -s output.gain=12 --format f32').stderr).toBe('');
});

test('an audition comes with a warning, even with --quiet', () => {
  expect(render('cd.wav -o heard.wav -q -s audition.speaker=true')).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(/not a master/),
  });
});

test('a solo plays when --set gives it, with one warning, and never from a preset', () => {
  expect(render('mix.wav -o solo.wav -p flat -s bass.on=true -s bass.listen=true').stderr).toMatch(
    /^.*bass.listen.*not a master\n$/,
  );
  const solo = throughChain(decode(at('mix.wav')), { 'bass.on': true, 'bass.listen': true });
  expect(difference(decode(at('solo.wav')), solo)).toBeLessThan(1e-6);
  writeFileSync(at('solo.json'), JSON.stringify({ version: 1, parameters: { 'bass.on': true, 'bass.listen': true } }));
  expect(render('mix.wav -o master.wav -p solo.json').stderr).toMatch(/bass.listen is no part of a preset/);
  const midrangeDb = (name) => rmsDb(bandpass(decode(at(name))[0], 2000, 8000));
  expect(midrangeDb('master.wav')).toBeGreaterThan(midrangeDb('solo.wav') + 20);
});

test('a call has no room for treble at its own rate, and gains it at the rate that is named', () => {
  const [advice] = /--rate \d+/.exec(render('call.wav -o narrow.wav -p flat -s treble.on=true').stderr);
  const { stdout, stderr } = render(`call.wav -o extended.wav -p flat -s treble.on=true ${advice}`);
  expect(stderr).toBe('');
  expect(Number(/upper edge (\S+) kHz/.exec(stdout)[1]) / 3.4).toBeCloseTo(1, 1);
  const [output] = decode(at('extended.wav'), { channels: 1 });
  expect(output).toHaveLength(3 * 48000);
  expect(rmsDb(bandpass(output, 4200, 6500))).toBeGreaterThan(-55);
});

test('a carrier is refused where it does not fit, and fades in and out at the rate that is named', () => {
  const line = 'cd.wav -o drive.wav -p flat -s pal.on=true -s pal.modulation=dsb --format f32';
  const { status, stderr } = run(line);
  expect([status, existsSync(at('drive.wav'))]).toEqual([1, false]);
  render(`${line} ${/--rate \d+/.exec(stderr)[0]}`);
  const [drive] = decode(at('drive.wav'));
  expect(drive).toHaveLength(probe(at('drive.wav')).sample_rate / 2);
  expect(peak(drive.subarray(-3000))).toBeGreaterThan(0.3);
  expect(Math.max(peak(drive.subarray(0, 20)), peak(drive.subarray(-20)))).toBeLessThan(0.002);
});
