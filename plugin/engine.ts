// The engine's main thread. The shim starts it with the key of the shared memory and its own fingerprint.
import { Worker } from 'node:worker_threads';
import { createTapBuffer } from '../dsp/analysis/tap.ts';
import type { WorkerData } from './audio/worker.ts';
import { createCompilerChoice } from './compiler.ts';

const [key, shimFingerprint] = process.argv.slice(2);
const workerData: WorkerData = { key, shimFingerprint, tap: createTapBuffer(), compiler: createCompilerChoice() };
const worker = new Worker(new URL('audio.cjs', import.meta.url), { workerData });
const failure = new Promise((resolve) => worker.on('error', resolve));

// The host waits for the worker, so the rest loads while that starts.
const [{ Control }, { listen, log }] = await Promise.all([
  import('./control/control.ts'),
  import('./control/messages.ts'),
]);

/** `process.exit` would wait for the audio worker, which sleeps in the addon. */
const end = (): boolean => process.kill(process.pid, 'SIGKILL');

void failure.then((error) => log('audio', error)).then(end);
// A fault in the editor's server is no reason to stop the audio.
process.on('uncaughtException', (error) => log('control', error));
process.stdout.on('error', end);
await listen(new Control(workerData.tap, workerData.compiler)).finally(end);
