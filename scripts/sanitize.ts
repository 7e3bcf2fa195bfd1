// Usage: sanitize.ts [address|thread]... Runs the host's tests with the shim and the test host under each sanitizer.
// The runtime comes from the ordinary build, which must exist: Node cannot load an addon that is built with a sanitizer.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot } from './build/paths.ts';
import { compile } from './build/plugins.ts';
import { linkFolder } from './build/runtime.ts';

/** Those that load the module in the test host. No other host can load it without the sanitizer's library. */
const TESTS = ['editor', 'faults', 'linux', 'parameters', 'processes', 'sound', 'state'];

function passes(sanitizer: string): boolean {
  const output = inRoot('build', `sanitize-${sanitizer}`);
  const variables = { BANTAM_OUTPUT: output, BANTAM_SANITIZE: sanitizer };
  mkdirSync(output, { recursive: true });
  for (const target of ['vst3', 'test_host']) compile(join(output, 'cmake'), variables, target);
  linkFolder(inRoot('build/runtime'), join(output, 'Bantam.vst3/Contents/Resources/runtime'));

  const reports = join(output, 'reports');
  rmSync(reports, { recursive: true, force: true });
  mkdirSync(reports);
  const options = `log_path="${join(reports, 'report')}"`;
  const files = TESTS.map((name) => `test/native/${name}.test.ts`);
  const { status } = spawnSync(process.execPath, [inRoot('node_modules/vitest/vitest.mjs'), 'run', ...files], {
    cwd: inRoot(),
    env: { ...process.env, BANTAM_BUILD: output, ASAN_OPTIONS: options, TSAN_OPTIONS: options },
    stdio: 'inherit',
  });
  const found = readdirSync(reports);
  for (const name of found) console.error(readFileSync(join(reports, name), 'utf8'));
  console.log(`${sanitizer}: ${found.length} reports, and the tests ${status === 0 ? 'pass' : 'fail'}`);
  return status === 0 && found.length === 0;
}

const sanitizers = process.argv.length > 2 ? process.argv.slice(2) : ['address', 'thread'];
if (sanitizers.map(passes).includes(false)) process.exitCode = 1;
