// The runtime is the folder that a plugin needs beside its shim: Node, the engine, the addon and the editor.
import { build } from 'esbuild';
import { copyFileSync, cpSync, existsSync, linkSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { VST3_PRESETS, writeVst3Presets } from '../../cli/install/vst3-presets.ts';
import { licences } from './licences.ts';
import { inRoot } from './paths.ts';

/** Bundled CommonJS packages ask for Node's own modules with `require`, which an ES module lacks. */
const REQUIRE =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

/** A second name for a file where the file system allows it, and a copy otherwise. */
export function linkFile(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  rmSync(to, { force: true });
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to);
  }
}

/** Makes `to` a whole copy of the folder `from` that takes no more room. */
export function linkFolder(from: string, to: string): void {
  rmSync(to, { recursive: true, force: true });
  for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    if (entry.isFile()) linkFile(file, join(to, relative(from, file)));
  }
}

/** Puts into `folder` what is the same on every system: the engine's scripts, the editor's page and the presets. */
export async function buildScripts(folder: string): Promise<void> {
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    if (/\.[cm]js$/.test(name) || ['ui', VST3_PRESETS].includes(name)) rmSync(join(folder, name), { recursive: true });
  }
  const options = {
    absWorkingDir: inRoot(),
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node22',
    logLevel: 'warning',
  } as const;
  const engine = { entryPoints: { engine: 'plugin/engine.ts' }, splitting: true, banner: { js: REQUIRE } };
  const { metafile } = await build({ ...options, ...engine, metafile: true });
  writeFileSync(join(folder, 'LICENCES.txt'), licences(Object.keys(metafile.inputs)));
  // A worker starts sooner without the loader of ES modules.
  await build({
    ...options,
    entryPoints: { audio: 'plugin/audio/worker.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    minifyWhitespace: true,
  });
  writeVst3Presets(join(folder, VST3_PRESETS));
  if (existsSync(inRoot('dist/ui'))) cpSync(inRoot('dist/ui'), join(folder, 'ui'), { recursive: true });
}
