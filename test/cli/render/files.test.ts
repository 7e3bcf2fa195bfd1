import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { decode, encode, ffmpeg } from '../../support/ffmpeg.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { BANTAM, bantam } from '../bantam.ts';
import { difference, probe, programme, u32, wavOf } from '../files.ts';

const newFolder = scratchFolders();
const MIX = join(newFolder(), 'mix.wav');
encode(MIX, programme(0.5), { codec: ['-c:a', 'pcm_s16le'] });

let cwd;
const at = (name) => join(cwd, name);
const listing = (name = '') => readdirSync(at(name), { recursive: true }).sort();
const run = (line, options = {}) => bantam(['render', ...line.split(' '), '--preset', 'flat'], { cwd, ...options });
/** Runs a line of bash, in which `bantam` is the built command. */
const shell = (line, ...prefix) => {
  const [command, ...args] = [...prefix, `bantam() { "${process.execPath}" "${BANTAM}" "$@"; }; ${line}`];
  return spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, TERM: 'xterm', SHELL: '/bin/bash' },
  });
};
const bash = (line) => shell(line, 'bash', '-c');

/** A sparse file of silence. */
function longFile(name, minutes) {
  const header = wavOf('data', u32(minutes * 60 * 96000));
  writeFileSync(at(name), header);
  truncateSync(at(name), header.length + minutes * 60 * 96000);
}

beforeEach(() => {
  cwd = newFolder();
  copyFileSync(MIX, at('mix.wav'));
});

test('a file is replaced only with --force', () => {
  writeFileSync(at('out.wav'), 'mine', { mode: 0o600 });
  expect(run('mix.wav -o out.wav')).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
  expect(readFileSync(at('out.wav'), 'utf8')).toBe('mine');
  expect(run('mix.wav -o out.wav --force').status).toBe(0);
  expect([probe(at('out.wav')).duration_ts, statSync(at('out.wav')).mode & 0o777]).toEqual([24000, 0o600]);
});

test.each([
  'mix.wav -o ./mix.wav',
  'mix.wav -o soft.wav',
  'mix.wav -o hard.wav',
  '. -o .',
  'mix.wav -o new.wav --report mix.wav',
])('an input is never overwritten: %s', (line) => {
  symlinkSync('mix.wav', at('soft.wav'));
  linkSync(at('mix.wav'), at('hard.wav'));
  expect(run(`${line} --force -j 1 -s output.gain=-6`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('never overwritten'),
  });
  expect(readFileSync(at('mix.wav')).equals(readFileSync(MIX))).toBe(true);
});

test('a folder is mirrored, and its bad files stop no others', () => {
  mkdirSync(at('in/disc 2'), { recursive: true });
  for (const name of ['a.wav', 'disc 2/ü.flac', 'disc 2/b.mp3', 'disc 2/b.wav']) ffmpeg(['-i', MIX, at(`in/${name}`)]);
  for (const name of ['0bad.wav', '._a.wav', 'notes.txt']) writeFileSync(at(`in/${name}`), 'no sound');
  const { status, stderr } = run('in -o out --jobs 2');
  expect(status).toBe(1);
  expect(listing('out')).toEqual(['a.wav', 'disc 2', 'disc 2/b.mp3.wav', 'disc 2/b.wav', 'disc 2/ü.flac']);
  expect(stderr).toMatch(/0bad\.wav: it is not audio/);
  expect(stderr).toMatch(/1 of 5 files failed\n$/);
  expect(difference(decode(at('out/disc 2/ü.flac')), decode(MIX))).toBe(0);
});

test('two inputs of one name do not share an output', () => {
  mkdirSync(at('other'));
  copyFileSync(MIX, at('other/mix.wav'));
  expect(run('mix.wav other/mix.wav -o out -j 1').stderr).toMatch(/mix\.wav is already the output of mix\.wav/);
});

test('no audio in a folder is passed over silently', () => {
  mkdirSync(at('in'));
  for (const name of ['no extension', '.hidden.wav']) copyFileSync(MIX, at(`in/${name}`));
  ffmpeg(['-i', MIX, at('in/phone.m4a')]);
  for (const name of ['cover.jpg', 'take.xyz']) writeFileSync(at(`in/${name}`), 'something else');
  const { status, stderr } = run('in -o out -j 1');
  expect([status, listing('out')]).toEqual([0, ['no extension.wav', 'phone.wav']]);
  expect(stderr.match(/left out \S+/g)).toEqual(['left out in/.hidden.wav', 'left out in/take.xyz']);
});

test('names that are not UTF-8 are found, in a folder and as arguments, and are kept', () => {
  const { stdout, stderr } =
    bash(`e=$'\\xe9'; mkdir -p in/d$e; cp mix.wav in/d$e/caf$e.wav; ffmpeg -v error -i mix.wav in/th$e.wv
    bantam render in -o out -p flat -q -j 2 && bantam render in/th$e.wv -o out/th$e.wav -f -p flat -q &&
    test -s out/d$e/caf$e.wav && test -s out/th$e.wav && find out -type f | wc -l`);
  expect([stdout, stderr]).toEqual(['2\n', '']);
});

describe('pipes', () => {
  test.each(['wav', 'flac'])('%s of unknown length goes in and comes out', (type) => {
    const { bytes, status } = run(`- -o - --type ${type}`, { input: ffmpeg(['-i', MIX, '-f', type, '-']) });
    writeFileSync(at('piped'), bytes);
    expect([status, difference(decode(at('piped')), decode(MIX))]).toEqual([0, 0]);
  });

  test('a format that needs seeking goes in too', () => {
    ffmpeg(['-i', MIX, '-c:a', 'alac', at('mix.m4a')]);
    expect(run('- -o out.wav', { input: readFileSync(at('mix.m4a')) }).status).toBe(0);
    expect(difference(decode(at('out.wav')), decode(MIX))).toBe(0);
  });

  test('a redirected output gets its true length', () => {
    bash('cat mix.wav | bantam render - -o - -p flat > out.wav');
    expect(readFileSync(at('out.wav')).readUInt32LE(4)).toBe(statSync(at('out.wav')).size - 8);
  });

  test('a named pipe is written to, not replaced', () => {
    bash('mkfifo out.wav; cat out.wav > copy.wav & bantam render mix.wav -o out.wav -p flat; wait');
    expect([statSync(at('out.wav')).isFIFO(), probe(at('copy.wav')).duration_ts]).toEqual([true, 24000]);
  });

  test('a reader that leaves early costs one line', () => {
    longFile('long.wav', 1);
    expect(bash('bantam render long.wav -o - -p flat | head -c 10').stderr).toMatch(/^bantam: .*broken pipe\n$/);
  });
});

test('a write that fails leaves the old file and nothing else', () => {
  writeFileSync(at('out.wav'), 'mine');
  const { status, stderr } = bash('ulimit -f 40; bantam render mix.wav -o out.wav -p flat --force');
  expect([status, listing(), readFileSync(at('out.wav'), 'utf8')]).toEqual([1, ['mix.wav', 'out.wav'], 'mine']);
  expect(stderr).toMatch(/^bantam: mix.wav: cannot write out.wav: file too large\n$/);
});

test.each([
  ['SIGINT', ['a.wav']],
  ['SIGTERM', ['a.wav', 'b.wav']],
  ['SIGKILL', ['a.wav', 'b.wav']],
])('%s leaves no partial file of %j', async (signal, inputs) => {
  for (const name of inputs) longFile(name, 120);
  mkdirSync(at('out'));
  const child = spawn(process.execPath, [BANTAM, 'render', ...inputs, '-o', 'out', '--jobs', '2'], { cwd });
  const closed = once(child, 'close');
  try {
    await vi.waitUntil(() => listing('out').length === inputs.length, { timeout: 60000 });
  } finally {
    child.kill(signal);
  }
  // The workers share its standard error, so it closes only when they have gone too.
  expect(await closed).toEqual([null, signal]);
  expect(listing('out')).toEqual([]);
});

test('a terminal gets a progress bar, and nothing else does', () => {
  longFile('long.wav', 1);
  const line = 'bantam render long.wav -o out.wav -p flat --force';
  expect(shell(line, 'script', '-q', '/dev/null', '-c').stdout).toMatch(/░ +\d+%/);
  expect(bash(line).stderr).toBe('');
});

test('memory does not grow with the length', () => {
  writeFileSync(at('peak.cjs'), "process.on('exit', () => console.error(process.resourceUsage().maxRSS));");
  const [short, long] = [2, 30].map((minutes) => {
    longFile('long.wav', minutes);
    const env = { ...process.env, NODE_OPTIONS: '--require ./peak.cjs' };
    return Number(run('long.wav -o /dev/null --format f32 -s output.gain=1', { env }).stderr) / 1024;
  });
  // Holding the longer file would take 165 MB as it is, and 660 MB decoded.
  expect(long - short).toBeLessThan(30);
});
