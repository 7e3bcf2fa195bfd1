// Usage: dev.ts [FILE...] [--preset NAME|FILE] [--no-open]. Runs the studio from its source, and again after each change.
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { inRoot } from './build/paths.ts';

const WATCHED = ['cli', 'codecs', 'dsp', 'plugin', 'presets', 'protocol', 'studio', 'ui'];
/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 100;

let studio: ChildProcess | undefined;
let url = '';

async function restart(): Promise<void> {
  if (studio?.kill()) await once(studio, 'exit');
  studio = fork(inRoot('scripts/dev/studio.ts'), process.argv.slice(2), {
    env: { ...process.env, BANTAM_DEV_URL: url },
  })
    .on('message', (address: string) => (url = address))
    .on('exit', (code) => code && console.error('Waiting for a change.'));
}

let restarted = restart();
let timer: NodeJS.Timeout | undefined;
for (const folder of WATCHED) {
  watch(inRoot(folder), { recursive: true }, (_, name) => {
    if (!name || !/\.(tsx?|css|html|json)$/.test(name) || name.includes('.generated.')) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      console.log(`${folder}/${name} changed.`);
      restarted = restarted.then(restart);
    }, SETTLE_MS);
  });
}
