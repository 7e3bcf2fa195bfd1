import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { bantamOk } from '../cli/bantam.ts';
import { LAPTOP_CURVE } from '../dsp/loudspeaker/curves.ts';
import { enginesOf, ticksOf } from '../host/system.ts';
import { PATIENTLY } from '../native/hosts.ts';
import { amplitudeAt, db, median } from '../support/analysis.ts';
import { decode, encode } from '../support/ffmpeg.ts';
import { startPipeWire } from '../support/pipewire.ts';
import { scratchFolders } from '../support/scratch.ts';
import { mix, RATE, sine, stereo } from '../support/signals.ts';
import { FRAGILE, LV2_BUNDLE, rendered } from './hosts.ts';

const newFolder = scratchFolders();

const MEASURED = {
  ...FRAGILE,
  version: 2,
  parameters: { ...FRAGILE.parameters, 'bass.level': 'fixed', 'correction.on': true, 'correction.extension': 0 },
  loudspeaker: { ...FRAGILE.loudspeaker, response: { points: LAPTOP_CURVE } },
};

/** The median over tenths of a second, since a busy machine drops some buffers. */
const levelDb = (x, hz) =>
  median(Array.from({ length: 25 }, (_, n) => db(amplitudeAt(x.subarray((20 + n) * 4800, (21 + n) * 4800), hz))));

it("plays a program's sound through an exported preset, box, curve and all, into the default output, and then rests", async () => {
  const home = newFolder();
  for (const folder of ['.lv2', '.config/pipewire']) mkdirSync(join(home, folder), { recursive: true });
  symlinkSync(LV2_BUNDLE, join(home, '.lv2/bantam.lv2'));
  writeFileSync(join(home, 'mine.json'), JSON.stringify(MEASURED));
  bantamOk(['preset', 'export', 'mine.json', '-o', '.config/pipewire/bantam.conf'], { cwd: home });
  const sound = stereo(mix(sine(70, 6, 0.4), sine(1500, 6, 0.1))).map((x) => x.map(Math.fround));
  encode(join(home, 'music.wav'), sound);

  const { start, ask } = await startPipeWire(home);
  const filter = start('pipewire', '-c', 'bantam.conf');
  await expect.poll(() => ask('pw-link', '-l'), PATIENTLY).toMatch(/bantam.output:output_FL\s+\|-> loudspeakers/);
  const sink = JSON.parse(ask('pw-dump')).find(({ info }) => info?.props?.['node.name'] === 'bantam');
  expect(sink.info.props['node.description']).toBe(`Bantam: ${FRAGILE.name}`);

  const monitor = ['-P', '{ stream.capture.sink = true }', '--target', 'loudspeakers'];
  const recorder = start('pw-record', ...monitor, '--format', 'f32', '--rate', String(RATE), 'heard.wav');
  await expect.poll(() => ask('pw-link', '-l'), PATIENTLY).toMatch('pw-record');
  await start('pw-play', '--target', 'bantam', 'music.wav').ended;
  await recorder.stop();

  const [recorded] = decode(join(home, 'heard.wav'));
  const heard = recorded.subarray(recorded.findIndex((x) => x !== 0));
  const [wanted] = rendered(home, sound, MEASURED, '--set', 'latency=low');
  const [unknown] = rendered(home, sound, { ...MEASURED, loudspeaker: {} }, '--set', 'latency=low');
  for (const hz of [70, 1500]) expect(Math.abs(levelDb(wanted, hz) - levelDb(unknown, hz))).toBeGreaterThan(3);
  expect(levelDb(wanted, 140)).toBeGreaterThan(-50);
  for (const hz of [70, 140, 210, 1500]) expect(levelDb(heard, hz), `${hz} Hz`).toBeCloseTo(levelDb(wanted, hz), 1);

  const engines = enginesOf(filter);
  expect(engines).toHaveLength(1);
  const stateOf = (name) =>
    JSON.parse(ask('pw-dump')).find(({ info }) => info?.props?.['node.name'] === name).info.state;
  await expect.poll(() => stateOf('loudspeakers'), { ...PATIENTLY, interval: 500 }).toBe('suspended');
  await sleep(1000);
  const before = ticksOf([filter.pid, ...engines]);
  await sleep(2000);
  expect(ticksOf([filter.pid, ...engines]) - before).toBeLessThanOrEqual(2);
  encode(join(home, 'ping.wav'), stereo(sine(1500, 0.2, 0.1)));
  await start('pw-play', '--target', 'bantam', 'ping.wav').ended;
  expect(enginesOf(filter)).toEqual(engines);
});
