// Files that must not outlive the process, however it ends (short of SIGKILL).
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { systemPath } from './names.ts';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const pending = new Set<string>();

function removeAll(): void {
  for (const path of [...pending]) removeTemporary(path);
}

function onSignal(signal: NodeJS.Signals): void {
  removeAll();
  // With no listener left, the signal ends the process in the way that a shell expects.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

/** An unused hidden path in a folder. Open it with 'wx'. Whatever is put there goes when the process ends. */
export function temporaryPath(folder: string): string {
  if (pending.size === 0) {
    process.on('exit', removeAll);
    for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  }
  const path = join(folder, `.bantam-${process.pid}-${Math.random().toString(36).slice(2)}.part`);
  pending.add(path);
  return path;
}

export function removeTemporary(path: string): void {
  try {
    rmSync(systemPath(path), { force: true });
  } catch {
    // The folder is unreachable, so the file was never made. The caller reports its own error.
  }
  pending.delete(path);
  if (pending.size > 0) return;
  process.off('exit', removeAll);
  for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
}
