import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { userInfo } from 'node:os';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { fromVstPreset } from '../../plugin/vstpreset.ts';
import { DEFAULT_PRESET, FACTORY_PRESETS } from '../../presets/factory.ts';
import { packWindows } from '../../scripts/windows/release.ts';
import { PREFIX, spawnWine } from '../../scripts/windows/wine.ts';
import { bantamOk } from '../cli/bantam.ts';
import { differenceDb, expected, music, startHost } from '../native/hosts.ts';
import { decode, encode } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();
const VST3_FOLDER = join(PREFIX, 'drive_c/Program Files/Common Files/VST3');
let release;

/** Under Wine, Node takes files as its standard streams, but not the pipes of Linux. */
async function bantam(words, cwd = newFolder()) {
  const folder = newFolder();
  const files = ['in', 'out', 'error'].map((name) => join(folder, name));
  const stdio = files.map((file) => openSync(file, 'w+'));
  const [status] = await once(spawnWine(join(release, 'bantam.exe'), words, { cwd, stdio }), 'exit');
  stdio.forEach((descriptor) => closeSync(descriptor));
  const [, stdout, stderr] = files.map((file) => readFileSync(file, 'utf8'));
  return { status, stdout, stderr };
}

beforeAll(() => {
  const archive = packWindows(newFolder());
  const folder = join(newFolder(), 'Téléchargements & 音 (100%)');
  execFileSync('unzip', ['-q', archive, '-d', folder]);
  release = join(folder, basename(archive, '.zip'));
});

describe('the zip', () => {
  it('holds a plugin that plays', async () => {
    const plugin = await (await startHost({ bundle: join(release, 'Bantam.vst3') })).open(undefined, { offline: true });
    const sound = music(0.3);
    expect(differenceDb((await plugin.play(sound)).output, expected(sound))).toBeLessThan(-120);
  });

  it('holds the licences of what is in it, the source and the presets', () => {
    const licences = readFileSync(join(release, 'THIRD-PARTY-LICENCES.txt'), 'utf8');
    for (const name of ['Node.js', 'winpthreads', 'Steinberg', 'preact', 'libFLAC']) expect(licences).toContain(name);
    expect(licences).not.toMatch(/LV2|bantam-probe/);
    // Node 24 has merve in its place.
    expect(licences).toContain('deps/cjs-module-lexer');
    const source = join(release, 'Bantam.vst3/Contents/Resources/runtime/source.tar.gz');
    expect(execFileSync('tar', ['-tf', source], { encoding: 'utf8' })).toContain('/native/vst3/windows/entry.cpp');
    expect(readdirSync(join(release, 'presets'))).toContain('default.vstpreset');
  });
});

describe('bantam.exe', () => {
  it('renders the files that a pattern names as Linux does, whatever they are called', async () => {
    const folder = newFolder();
    const names = ['Größe %PATH% & 音.wav', "it's two.wav"];
    for (const name of names) encode(join(folder, name), music(0.5));
    mkdirSync(join(folder, 'my mixes'));
    const run = await bantam(['render', '*.wav', '-o', 'my mixes\\', '--format', 'f32'], folder);
    expect(run.status, run.stderr).toBe(0);
    bantamOk(['render', names[0], '-o', 'linux.wav', '--format', 'f32'], { cwd: folder });
    const wanted = decode(join(folder, 'linux.wav'));
    expect(readdirSync(join(folder, 'my mixes')).sort()).toEqual(names);
    for (const name of names) expect(differenceDb(decode(join(folder, 'my mixes', name)), wanted)).toBeLessThan(-120);
  });

  it('passes on quotation marks, errors and the exit status', async () => {
    const words = ['preset', 'show', 'a "b" c\\'];
    const { status, stderr } = await bantam(words);
    expect(status).toBeGreaterThan(0);
    expect(stderr).toContain(words[2]);
  });

  it('installs the factory presets where hosts look for them, and removes them', async () => {
    const folder = join(PREFIX, 'drive_c/users', userInfo().username, 'AppData/Roaming/VST3 Presets/Bantam/Bantam');
    expect(await bantam(['install'])).toMatchObject({ status: 0 });
    expect(readdirSync(folder)).toHaveLength(FACTORY_PRESETS.length);
    expect(fromVstPreset(readFileSync(join(folder, 'Default.vstpreset')), '')).toEqual(DEFAULT_PRESET);
    expect(await bantam(['uninstall'])).toMatchObject({ status: 0 });
    expect(readdirSync(folder)).toEqual([]);
  });

  it('says where it looks for the bundle, and finds it once it is installed', async () => {
    const [beside, aside] = [join(release, 'Bantam.vst3'), join(release, 'aside')];
    renameSync(beside, aside);
    onTestFinished(() => renameSync(aside, beside));
    expect(await bantam(['--version'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Common Files\\VST3/),
    });

    const installed = join(VST3_FOLDER, 'Bantam.vst3');
    mkdirSync(VST3_FOLDER, { recursive: true });
    rmSync(installed, { force: true });
    symlinkSync(aside, installed);
    onTestFinished(() => rmSync(installed));
    expect(await bantam(['--version'])).toMatchObject({ status: 0, stdout: bantamOk(['--version']).stdout });
  });
});
