import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SplitChain } from '../../../cli/render/process.ts';
import { FACTORY_PRESETS, settingsOf } from '../../../presets/index.ts';
import { render as renderWhole } from '../../../dsp/index.ts';
import { rmsDb } from '../../support/analysis.ts';
import { decode, encode } from '../../support/ffmpeg.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { concat, minus, RATE, scale, sine } from '../../support/signals.ts';
import { bantam, bantamOk } from '../bantam.ts';
import { difference, ebur128, programme } from '../files.ts';

const cwd = scratchFolders()();
const at = (name) => join(cwd, name);
const run = (line, options = {}) => bantam(['render', ...line.split(' ')], { cwd, ...options });
const render = (line, options = {}) => bantamOk(['render', ...line.split(' ')], { cwd, ...options });

encode(at('mix.wav'), programme(1.5));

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

test('a file long enough to be sampled lands too, and leaves no temporary file', () => {
  const levels = [0.1, 1, 0.3, 0.6, 0, 0.8, 0.2];
  encode(at('long.wav'), [concat(...levels.map((level) => scale(programme(4, 16000)[0], level)))], { rate: 16000 });
  mkdirSync(at('temporary'));
  render('long.wav -o long-out.wav -p flat --loudness -12', { env: { ...process.env, TMPDIR: at('temporary') } });
  expect(Math.abs(ebur128(at('long-out.wav')).lufs + 12)).toBeLessThan(0.2);
  expect(readdirSync(at('temporary'))).toEqual([]);
});

// It fails if stages talk across the cut, or if the front comes to read the output gain without saying so.
test.each([
  ...FACTORY_PRESETS.map(({ id, preset }) => [id, preset, 'full']),
  ['default', FACTORY_PRESETS[0].preset, 'low'],
])('the chain in two parts gives what the whole does: %s %#', async (_, preset, latency) => {
  const { parameters, loudspeaker } = settingsOf(preset);
  const settings = { parameters: { ...parameters, latency, 'limiter.on': true }, loudspeaker };
  const chain = new SplitChain({ rateHz: RATE, channels: 2 }, settings);
  const blocks = await Array.fromAsync(
    chain.back(chain.front([programme(0.3)], chain.frontReadsGain ? 14 : 0), 14),
    (block) => block.map((channel) => channel.slice()),
  );
  const whole = renderWhole(programme(0.3), RATE, {
    ...settings,
    parameters: { ...settings.parameters, 'output.gain': 14 },
  });
  expect(
    difference(
      [0, 1].map((channel) => concat(...blocks.map((block) => block[channel]))),
      whole,
    ),
  ).toBeLessThan(1e-6);
});

test('with the correction on, the master is what a plain render gives at the reported gain', () => {
  const [gain] = /output.gain=[^;]+/.exec(render('mix.wav -o phone.wav -p phone --loudness -14').stdout);
  render(`mix.wav -o plain.wav -p phone -s ${gain}`);
  const [[master], [plain]] = [decode(at('phone.wav')), decode(at('plain.wav'))];
  expect(rmsDb(minus(master, plain)) - rmsDb(plain)).toBeLessThan(-40);
});

test('a short event in a long silence lands', () => {
  encode(at('sparse.wav'), [concat(new Float64Array(400000), sine(1000, 0.5, 0.05, 8000), new Float64Array(400000))], {
    rate: 8000,
  });
  render('sparse.wav -o sparse-out.wav -p flat --loudness -16');
  expect(Math.abs(ebur128(at('sparse-out.wav')).lufs + 16)).toBeLessThan(0.2);
});

test('it reports the gain reduction, and warns when that is heavy', () => {
  // A sine at the ceiling of -1 dBTP reads -4 LUFS. The quiet part must make up the rest.
  encode(at('steps.wav'), [concat(sine(1000, 2, 0.5), sine(1000, 2, 0.17))]);
  expect(render('steps.wav -o mild.wav -p flat --loudness -14')).toMatchObject({
    stdout: expect.stringContaining('no gain reduction'),
    stderr: '',
  });
  const { stdout, stderr } = render('steps.wav -o heavy.wav -p flat --loudness -4.15');
  const [, gainDb, overallDb, peakDb] =
    /output.gain=(\S+); gain reduction (\S+) dB overall \(peaks: limiter (\S+) dB/.exec(stdout);
  const lostDb = ebur128(at('steps.wav')).lufs + Number(gainDb) - ebur128(at('heavy.wav')).lufs;
  expect(Math.abs(overallDb - lostDb)).toBeLessThan(0.2);
  expect(Math.abs(peakDb - (gainDb - 6.02 + 1))).toBeLessThan(0.5);
  expect(stderr).toMatch(/warning: steps.wav: heavy limiting/);
});

test('a prompt shorter than a gating block is levelled by its mean level', () => {
  encode(at('prompt.wav'), [sine(1000, 0.15, 0.05)]);
  expect(render('prompt.wav -o prompt-out.wav -p flat --loudness -16').stdout).toMatch(/-16.0 LUFS \(ungated/);
  // At 1 kHz, the loudness of one channel is its RMS level.
  expect(rmsDb(decode(at('prompt-out.wav'), { channels: 1 })[0])).toBeCloseTo(-16, 1);
});

test('a source under the gate and beyond the range of output.gain is levelled, with a warning', () => {
  encode(
    at('faint.wav'),
    programme(1).map((samples) => scale(samples, 1e-4)),
  );
  expect(render('faint.wav -o faint-out.wav --loudness -14').stderr).toMatch(/very quiet/);
  expect(Math.abs(ebur128(at('faint-out.wav')).lufs + 14)).toBeLessThan(0.2);
});

test('--dual-mono gives a mono file the loudness that it has on two loudspeakers', () => {
  render('mix.wav -o dual.wav -p flat --channels mono --dual-mono --loudness -20');
  const [mono] = decode(at('dual.wav'), { channels: 1 });
  encode(at('doubled.wav'), [mono, mono]);
  expect(Math.abs(ebur128(at('doubled.wav')).lufs + 20)).toBeLessThan(0.15);
  const { stdout } = bantamOk(['analyze', 'dual.wav', '--dual-mono', '--json'], { cwd });
  expect(JSON.parse(stdout).integratedLufs).toBeCloseTo(-20, 1);
});

test("an audition plays at the master's gain", () => {
  const gainOf = (more) => /output.gain=[^;]+/.exec(render(`mix.wav -o heard.wav -f --loudness -20${more}`).stdout)[0];
  expect(gainOf(' -s audition.speaker=on')).toBe(gainOf(''));
});

test('it fails, and writes nothing, for silence and for a target beyond reach', () => {
  encode(at('silent.wav'), [scale(sine(100, 0.6), 0)]);
  expect(run('silent.wav -o no.wav --loudness -14').stderr).toMatch(/silent/);
  const { status, stderr } = run('mix.wav -o no.wav --loudness -3 -p flat -s limiter.ceiling=-20');
  expect([status, existsSync(at('no.wav'))]).toEqual([1, false]);
  expect(stderr).toMatch(/The nearest is -\d+\.\d LUFS/);
});
