// One run of the studio for dev.ts: builds the page, and serves it where the run before did.
import { randomUUID } from 'node:crypto';
import { appendFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { buildKernels } from '../build/kernels.ts';
import { inRoot } from '../build/paths.ts';
import { buildStudio } from '../build/studio.ts';

const PAGE = 'build/dev';
const POLL_MS = 250;

process.on('disconnect', () => process.exit());
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { preset: { type: 'string', default: 'default' }, 'no-open': { type: 'boolean' } },
});

await buildKernels();
// esbuild has printed what is wrong.
await buildStudio(PAGE, { minify: false, sourcemap: 'inline' }).catch(() => process.exit(1));
const build = randomUUID();
writeFileSync(inRoot(PAGE, 'build.js'), build);
appendFileSync(
  inRoot(PAGE, 'main.js'),
  `setInterval(() => fetch('build.js').then((reply) => reply.text()).then((build) => build === '${build}' || location.reload(), () => {}), ${POLL_MS});\n`,
);

const formerUrl = process.env.BANTAM_DEV_URL;
const { runStudio } = await import('../../cli/studio.ts');
const open = !formerUrl && !values['no-open'];
process.send?.(await runStudio(positionals, { preset: values.preset, open, pageFolder: inRoot(PAGE), formerUrl }));
