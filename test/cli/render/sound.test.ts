import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findGain } from '../../../cli/render/loudness.ts';
import { bandpass, peak, rmsDb } from '../../support/analysis.ts';
import { decode, encode } from '../../support/ffmpeg.ts';
import { render as throughChain } from '../../support/render.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { noise, scale, sine } from '../../support/signals.ts';
import { bantam, bantamOk } from '../bantam.ts';
import { difference, ebur128, probe, programme } from '../files.ts';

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

test('without a preset it takes the bass away, and dithers what it changed', () => {
  expect(render('cd.wav -o default.wav').stdout).toMatch(/s16 with dither/);
  const bassDb = (name) => rmsDb(bandpass(decode(at(name))[0], 20, 110));
  expect(bassDb('default.wav')).toBeLessThan(bassDb('cd.wav') - 15);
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

describe('--loudness', () => {
  test.each([
    [-23, 'mix.wav'],
    [-7, 'mix.wav -p flat --rate 44.1k --format s16'],
    [-14, '-'],
  ])('lands on %i LUFS under the ceiling: %s', (lufs, line) => {
    render(
      `${line} -o ${at(`${lufs}.wav`)} --loudness ${lufs}`,
      line === '-' ? { input: readFileSync(at('mix.wav')) } : {},
    );
    const measured = ebur128(at(`${lufs}.wav`));
    expect(Math.abs(measured.lufs - lufs)).toBeLessThan(0.3);
    expect(measured.dbtp).toBeLessThanOrEqual(-0.9);
  });

  test('fails, and writes nothing, for silence and for a target beyond reach', () => {
    encode(at('silent.wav'), [scale(sine(100, 0.6), 0)]);
    expect(run('silent.wav -o no.wav --loudness -14').stderr).toMatch(/silent/);
    const { status, stderr } = run('cd.wav -o no.wav --loudness -3 -p flat -s limiter.ceiling=-20');
    expect([status, existsSync(at('no.wav'))]).toEqual([1, false]);
    expect(stderr).toMatch(/The nearest is -\d+\.\d LUFS/);
  });

  test('finds sound that starts under the gate of the meter', async () => {
    const { gainDb } = await findGain(-40, async (gain) => (gain > 5 ? gain - 75 : -Infinity));
    expect(gainDb).toBeCloseTo(35, 1);
  });
});
