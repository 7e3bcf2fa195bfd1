import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { demoMusic } from '../../cli/demo/music.ts';
import { FLAT_PARAMETERS } from '../../dsp/parameters/settings.ts';
import { Host } from '../host/host.ts';
import { procFile, statOf } from '../host/system.ts';
import { encode, ffmpeg } from '../support/ffmpeg.ts';
import { RATE, scale } from '../support/signals.ts';

/** The demo, loud enough to keep the limiter at work. */
export const MUSIC = demoMusic(RATE).map((x) => scale(x, 2));
export const excerpt = (frames) => MUSIC.map((x) => x.subarray(0, frames));

export const MODULES = {
  bass: { 'bass.on': true },
  treble: { 'treble.on': true, 'treble.auto': false, 'treble.edge': 8000 },
  widening: { 'widen.on': true },
  limiter: { 'limiter.on': true },
};
export const ALL_MODULES = Object.assign({}, ...Object.values(MODULES));
export const PAPERS_METHODS = { 'bass.generator': 'integrator', 'treble.method': 'rectifier', 'widen.method': 'fir' };

export const stateOf = (parameters = {}) => ({ parameters: { ...FLAT_PARAMETERS, ...parameters } });
export const percentile = (values, share) => Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];

const TICKS_PER_SECOND = 100;
const secondsAt = (pid, field) => (Number(statOf(pid)[field]) + Number(statOf(pid)[field + 1])) / TICKS_PER_SECOND;
export const processorSeconds = (pid) => secondsAt(pid, 11);

export const megabytes = (pid, field) =>
  Number(procFile(pid, 'smaps_rollup').match(`\n${field}: +(\\d+)`)[1]) * 0.001024;

/** The processor time of the programs that `run` starts and waits for. */
export function childSeconds(run) {
  const before = secondsAt(process.pid, 13);
  run();
  return secondsAt(process.pid, 13) - before;
}

export async function withHost(use, options = {}) {
  const host = await Host.start(options);
  try {
    return await use(host);
  } finally {
    await host.close();
  }
}

export async function withFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'bantam-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Writes the music, looped to a length, as a float WAV file. */
export function musicFile(folder, seconds) {
  const [once, file] = [join(folder, 'once.wav'), join(folder, `${seconds}.wav`)];
  encode(once, MUSIC);
  ffmpeg(['-stream_loop', -1, '-i', once, '-t', seconds, '-c:a', 'pcm_f32le', file]);
  return file;
}

export const renderArguments = (input, output, parameters) => [
  ...['render', input, '-o', output, '--force', '--preset', 'flat'],
  ...Object.entries(parameters).flatMap(([id, value]) => ['--set', `${id}=${value}`]),
];
