// Usage: sanitize.ts [address|thread]... [--only WORD]. Runs the hosts' tests, or those with WORD in their names, with the
// native code under each sanitizer. The rest of the runtime comes from the ordinary build, which must exist.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { inRoot } from './build/paths.ts';
import { compile } from './build/plugins.ts';
import { linkFile, linkFolder } from './build/runtime.ts';

/** Those that load a module in the project's own hosts. No other host can load it without the sanitizer's library. */
const TESTS = [
  ...'automation call-order editor faults linux parameters processes sound state window'
    .split(' ')
    .map((name) => `native/${name}`),
  'lv2/call-order',
];

/**
 * The addon and the window programs each have one thread of ours, among many that are not instrumented. So they run under
 * AddressSanitizer alone. Node needs its library loaded first, and has leaks of its own.
 */
function sanitizeRuntime(output: string, runtime: string, variables: Record<string, string>): void {
  for (const target of ['bridge', 'bantam-window', 'bantam-panel']) compile(join(output, 'cmake'), variables, target);
  for (const name of readdirSync(join(output, 'runtime'))) linkFile(join(output, 'runtime', name), join(runtime, name));
  const library = execFileSync('c++', ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim();
  renameSync(join(runtime, 'node'), join(runtime, 'plain-node'));
  const environment = `LD_PRELOAD='${library}' ASAN_OPTIONS="$ASAN_OPTIONS:detect_leaks=0"`;
  writeFileSync(join(runtime, 'node'), `#!/bin/sh\n${environment} exec "\${0%/*}/plain-node" "$@"\n`, { mode: 0o755 });
}

function passes(sanitizer: string, tests: string[]): boolean {
  const output = inRoot('build', `sanitize-${sanitizer}`);
  const variables = { BANTAM_OUTPUT: output, BANTAM_SANITIZE: sanitizer };
  mkdirSync(output, { recursive: true });
  for (const target of ['vst3', 'test_host', 'lv2', 'lv2-shuffle']) compile(join(output, 'cmake'), variables, target);
  const runtime = join(output, 'Bantam.vst3/Contents/Resources/runtime');
  linkFolder(inRoot('build/runtime'), runtime);
  if (sanitizer === 'address') sanitizeRuntime(output, runtime, variables);
  linkFolder(runtime, join(output, 'bantam.lv2/runtime'));

  const reports = join(output, 'reports');
  rmSync(reports, { recursive: true, force: true });
  mkdirSync(reports);
  const options = `log_path="${join(reports, 'report')}"`;
  const files = tests.map((name) => `test/${name}.test.ts`);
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

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' } },
});
const tests = TESTS.filter((name) => name.includes(values.only));
const sanitizers = positionals.length > 0 ? positionals : ['address', 'thread'];
if (sanitizers.map((sanitizer) => passes(sanitizer, tests)).includes(false)) process.exitCode = 1;
