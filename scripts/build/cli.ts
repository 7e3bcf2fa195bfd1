import { build } from 'esbuild';
import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { LIBFLAC_PATH } from '../../codecs/node/paths.ts';
import { licences } from './licences.ts';
import { inRoot } from './paths.ts';

/** Bundled CommonJS packages ask for Node's own modules with `require`, which an ES module lacks. */
const REQUIRE =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

const LIBFLAC_SOURCE = 'node_modules/libflacjs/dist/libflac.wasm.wasm';

/** Builds dist/bantam.js. What it imports dynamically goes into dist/cli/, and loads only when it is needed. */
export async function buildCli(): Promise<void> {
  rmSync(inRoot('dist/cli'), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: inRoot(),
    entryPoints: { bantam: 'cli/main.ts' },
    outdir: 'dist',
    chunkNames: 'cli/[name]-[hash]',
    bundle: true,
    splitting: true,
    // Every part then reaches all that a render needs, which so becomes one file. Node takes a millisecond for each.
    inject: ['cli/render/render.ts'],
    // Less to parse at every start. Names stay, for stack traces.
    minifyWhitespace: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: { js: REQUIRE },
    metafile: true,
    logLevel: 'warning',
  });
  copyFileSync(inRoot(LIBFLAC_SOURCE), LIBFLAC_PATH);
  const bundled = [...Object.keys(metafile.inputs), LIBFLAC_SOURCE];
  writeFileSync(inRoot('dist/cli/LICENCES.txt'), licences(bundled));
  chmodSync(inRoot('dist/bantam.js'), 0o755);
}
