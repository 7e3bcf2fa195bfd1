// What the licences of others ask a release to hold.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { licences } from '../../scripts/build/licences.ts';
import { writeNativeNotices } from '../../scripts/build/notices.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { scratchFolders } from '../support/scratch.ts';
import { runOk } from './ways.ts';

const newFolder = scratchFolders();
const MIT = 'Permission is hereby granted, free of charge';
const BSD = 'Redistributions in binary form must reproduce';
const GPL = 'How to Apply These Terms to Your New Programs';

function runtimeFor(system) {
  const runtime = newFolder();
  writeNativeNotices(runtime, system);
  return {
    notices: readFileSync(join(runtime, 'native.LICENCES.txt'), 'utf8'),
    source: join(runtime, 'source.tar.gz'),
  };
}

it.each([
  ['libflacjs', [MIT, 'Josh Coalson', 'libogg', BSD]],
  ['@wasm-audio-decoders/common', ['Ethan Halsall', MIT]],
  ['@wasm-audio-decoders/ogg-vorbis', ['Ethan Halsall', MIT, 'libvorbis', 'libogg', BSD]],
  ['opus-decoder', ['Ethan Halsall', MIT, 'Jean-Marc Valin', BSD]],
  ['mpg123-decoder', ['Ethan Halsall', MIT, 'Michael Hipp', 'Its source is', 'Version 2.1, February 1999']],
  ['codec-parser', ['GNU LESSER', 'Its source is', GPL]],
  ['assemblyscript', ['Apache License', 'musl']],
])("the command's notice for %s has the holders and the terms", (name, owed) => {
  const notices = readFileSync(inRoot('dist/cli/LICENCES.txt'), 'utf8').split(/^(?=[@a-z]\S* \d+\.\d+\.\d+$)/m);
  const notice = notices.find((text) => text.startsWith(`${name} `));
  expect(owed.filter((words) => !notice.includes(words))).toEqual([]);
});

it('a package that only names its licence stops the build', () => {
  const folder = join(newFolder(), 'node_modules/bare');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'bare', version: '1.0.0', license: 'MIT' }));
  expect(() => licences([relative(inRoot(), join(folder, 'index.js'))])).toThrow(/bare, which has no licence file/);
});

it('the native notices name what each system has, and no more', () => {
  const [linux, windows] = ['linux', 'windows'].map((system) => runtimeFor(system).notices);
  expect(linux).toMatch(/bantam-probe[^]*LV2 headers[^]*Permission to use, copy, modify/);
  expect(windows).not.toMatch(/LV2|bantam-probe/);
  for (const words of ['Steinberg', 'source.tar.gz', GPL, 'Niels Lohmann', MIT]) expect(windows).toContain(words);
});

it('the source is the same each time, and gives the VST3 module all its headers', () => {
  const { source } = runtimeFor('linux');
  expect(readFileSync(runtimeFor('linux').source).equals(readFileSync(source))).toBe(true);
  const folder = newFolder();
  runOk(['tar', '-xf', source], { cwd: folder });
  const cwd = join(folder, readdirSync(folder)[0]);
  expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['CMakeLists.txt', 'package-lock.json']));
  symlinkSync(inRoot('node_modules'), join(cwd, 'node_modules'));
  const generate = `await (await import('./scripts/build/kernels.ts')).buildKernels();
    (await import('./scripts/build/headers.ts')).generateHeaders();`;
  runOk([process.execPath, '--input-type=module', '-e', generate], { cwd });
  const flags = '-std=c++20 -MM -Inative -Ibuild/generated -Ithird-party native/vst3/factory.cpp native/core/state.cpp';
  const headers = runOk(['g++', ...flags.split(' ')], { cwd });
  expect(headers).toContain('third-party/pluginterfaces/vst/ivstcomponent.h');
  expect(headers).toContain('third-party/nlohmann/json.hpp');
});
