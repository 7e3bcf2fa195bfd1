import { build } from 'esbuild';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { LIBFLAC_PATH } from '../../cli/paths.ts';
import { inRoot } from './paths.ts';

/** Bundled CommonJS packages ask for Node's own modules with `require`, which an ES module lacks. */
const REQUIRE =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

/** Builds dist/bantam.js. What it imports dynamically goes into dist/cli/, and loads only when it is needed. */
export async function buildCli(): Promise<void> {
  rmSync(inRoot('dist/cli'), { recursive: true, force: true });
  await build({
    absWorkingDir: inRoot(),
    entryPoints: { bantam: 'cli/main.ts' },
    outdir: 'dist',
    chunkNames: 'cli/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: { js: REQUIRE },
    logLevel: 'warning',
  });
  copyFileSync(inRoot('node_modules/libflacjs/dist/libflac.wasm.wasm'), LIBFLAC_PATH);
  chmodSync(inRoot('dist/bantam.js'), 0o755);
}
