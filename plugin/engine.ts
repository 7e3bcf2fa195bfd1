// The engine's main thread. The shim starts it with the key of the shared memory and its own fingerprint.
import { Worker } from 'node:worker_threads';
import { createTapBuffer } from '../dsp/analysis/tap.ts';
import { fingerprint } from './audio/exchange.ts';
import type { WorkerData } from './audio/worker.ts';
import { Control } from './control/control.ts';
import { listen, log } from './control/messages.ts';

/** `process.exit` would wait for the audio worker, which sleeps in the addon. */
const end = (): boolean => process.kill(process.pid, 'SIGKILL');

function fail(context: string, error: unknown): void {
  log(context, error);
  end();
}

const [key, shimFingerprint] = process.argv.slice(2);
if (shimFingerprint !== fingerprint()) fail('this engine is of another version than the plugin', 'restart the host');

const workerData: WorkerData = { key, tap: createTapBuffer() };
new Worker(new URL('audio.cjs', import.meta.url), { workerData }).on('error', (error) => fail('audio', error));

// A fault in the editor's server is no reason to stop the sound.
process.on('uncaughtException', (error) => log('control', error));
process.stdout.on('error', end);
await listen(new Control(workerData.tap)).finally(end);
