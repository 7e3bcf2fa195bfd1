// Several files at once, each in a process of its own. A process clears up after itself even if this one is killed.
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { STOP_SIGNALS } from '../../codecs/node/temporary.ts';
import { WORKER_COMMAND } from '../options.ts';
import { tuneCompiler } from './compiler.ts';
import type { Job, Outcome } from './job.ts';
import { attempt, attemptAlbum } from './run.ts';

export interface Listener {
  progress(index: number, share: number): void;
  done(index: number, outcome: Outcome): void;
}

function runIn(worker: ChildProcess, job: Job, onProgress: (share: number) => void): Promise<Outcome> {
  return new Promise((resolve) => {
    function settle(outcome: Outcome): void {
      worker.off('message', onMessage).off('exit', onExit).off('error', onError);
      resolve(outcome);
    }
    const onMessage = (message: number | Outcome): void =>
      typeof message === 'number' ? onProgress(message) : settle(message);
    const onExit = (code: number | null, signal: string | null): void =>
      settle({ error: `its process ended early (${signal ?? `code ${code}`})` });
    const onError = (error: Error): void => settle({ error: error.message });
    worker.on('message', onMessage).on('exit', onExit).on('error', onError).send(job);
  });
}

async function runInWorkers(jobs: readonly Job[], count: number, listener: Listener): Promise<void> {
  const workers = new Set<ChildProcess>();
  let next = 0;
  let stopSignal: NodeJS.Signals | undefined;
  function stop(signal: NodeJS.Signals): void {
    stopSignal = signal;
    for (const worker of workers) worker.kill(signal);
  }
  function start(): ChildProcess {
    const worker = fork(process.argv[1], [WORKER_COMMAND], {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    workers.add(worker);
    return worker.on('exit', () => workers.delete(worker));
  }
  async function drainQueue(): Promise<void> {
    let worker: ChildProcess | undefined;
    while (next < jobs.length && !stopSignal) {
      const index = next++;
      if (!worker?.connected) worker = start();
      const outcome = await runIn(worker, jobs[index], (share) => listener.progress(index, share));
      if (!stopSignal) listener.done(index, outcome);
    }
    if (worker?.connected) worker.disconnect();
  }

  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  await Promise.all(Array.from({ length: count }, drainQueue));
  if (stopSignal) await Promise.all([...workers].map((worker) => once(worker, 'exit')));
  for (const signal of STOP_SIGNALS) process.off(signal, stop);
  if (stopSignal) process.kill(process.pid, stopSignal);
}

export async function runJobs(jobs: readonly Job[], maxAtOnce: number, listener: Listener): Promise<void> {
  const count = Math.min(jobs.length, maxAtOnce);
  if (count > 1) return runInWorkers(jobs, count, listener);
  for (const [index, job] of jobs.entries())
    listener.done(index, await attempt(job, (share) => listener.progress(index, share)));
}

/** An album is one stream, and so takes one process. */
export async function runAlbum(jobs: readonly Job[], listener: Listener): Promise<void> {
  const outcomes = await attemptAlbum(jobs, (share) => jobs.forEach((_, index) => listener.progress(index, share)));
  outcomes.forEach((outcome, index) => listener.done(index, outcome));
}

/** The worker's side. */
export function serveJobs(): void {
  tuneCompiler();
  // Without a callback, a message to a parent that has gone is an uncaught error.
  const send = (message: number | Outcome): unknown => process.send?.(message, undefined, undefined, () => {});
  process.on('message', (job: Job) => void attempt(job, send).then(send));
  process.on('disconnect', () => process.exit());
}
