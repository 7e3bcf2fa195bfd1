import { spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { UserError } from '../../errors.ts';
import type { ForeignContainer } from '../../signatures.ts';
import { systemPath } from '../names.ts';

/** Only the first line is shown, and a damaged file may give millions. */
const MAX_LOG_LENGTH = 4096;

export interface ForeignFile extends ForeignContainer {
  readonly path: string;
}

export interface Run {
  readonly output: Readable;
  /** Waits for the end. Gives the first fault that the program got past, if any, and throws if it failed. */
  ended(): Promise<string | undefined>;
  stop(): void;
}

/** Runs ffmpeg or ffprobe on a file. The demuxer is named, so that no playlist can lead it to other files or addresses. */
export function run(program: 'ffmpeg' | 'ffprobe', file: ForeignFile, options: readonly string[]): Run {
  const path = systemPath(file.path);
  // An argument cannot carry a name that is not UTF-8.
  const descriptor = typeof path === 'string' ? undefined : openSync(path, 'r');
  const url = `file:${descriptor === undefined ? resolve(file.path) : '/dev/fd/0'}`;
  const input = ['-v', 'error', '-protocol_whitelist', 'file', '-f', file.demuxer, '-i', url];
  const child = spawn(program, [...(program === 'ffmpeg' ? ['-nostdin'] : []), ...input, ...options], {
    stdio: [descriptor ?? 'ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  if (descriptor !== undefined) closeSync(descriptor);
  let log = '';
  child.stderr?.on('data', (text: Buffer) => (log += log.length < MAX_LOG_LENGTH ? text.toString() : ''));
  const end = new Promise<Error | number | null>((settle) => child.on('error', settle).on('close', settle));

  async function ended(): Promise<string | undefined> {
    const result = await end;
    if (result instanceof Error) {
      const missing = (result as NodeJS.ErrnoException).code === 'ENOENT';
      const cause = missing
        ? `there is no ${program} on the PATH. Install ffmpeg, or convert the file to WAV or FLAC.`
        : `${program} does not start: ${result.message}`;
      throw new UserError(`Bantam reads ${file.name} files through ffmpeg, and ${cause}`);
    }
    const fault = log
      .split(/\r?\n/)[0]
      .replace(/^(\[.*?\] )+/, '')
      .replace(`${url}: `, '');
    if (result !== 0) throw new UserError(`ffmpeg cannot read it as ${file.name}: ${fault || 'it ended early'}`);
    return fault || undefined;
  }
  return { output: child.stdout as Readable, ended, stop: () => void child.kill('SIGKILL') };
}

/** All that a run prints. */
export async function outputOf({ output, ended }: Run): Promise<Buffer> {
  const parts: Buffer[] = [];
  output.on('data', (part: Buffer) => parts.push(part));
  await ended();
  return Buffer.concat(parts);
}
