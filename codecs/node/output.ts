// Output that appears whole or not at all.
import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  linkSync,
  openSync,
  realpathSync,
  renameSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../errors.ts';
import type { Output } from '../types.ts';
import { explain } from './errors.ts';
import { nameFromBytes, systemPath } from './names.ts';
import { removeTemporary, temporaryPath } from './temporary.ts';

const alreadyExists = (path: string): UserError => new UserError(`${path} already exists. Add --force to replace it.`);

/** The same for every name of one file, links included; undefined if there is no such file. `-` is standard input. */
export function fileIdentity(path: string): string | undefined {
  try {
    const stats = statSync(path === '-' ? '/dev/stdin' : systemPath(path), { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Why `path` must not be written, if it is one of the files whose `fileIdentity` is in `inputs`. */
export function inputRefusal(path: string, inputs: readonly (string | undefined)[]): string | undefined {
  const identity = fileIdentity(path === '-' ? '/dev/stdout' : path);
  if (!identity || !inputs.includes(identity)) return undefined;
  return `${path === '-' ? 'standard output' : path} is an input, and an input is never overwritten. Choose another output.`;
}

/** Throws if `path` may not be written. `inputs` are the paths of the files that are being read. */
export function checkOutput(path: string, force: boolean, inputs: readonly string[] = []): void {
  const refusal = inputRefusal(path, inputs.map(fileIdentity));
  if (refusal) throw new UserError(refusal);
  if (path === '-') return;
  if (fileIdentity(path) && !force) throw alreadyExists(path);
  if (!existsSync(systemPath(dirname(path))))
    throw new UserError(`cannot write ${path}: there is no folder ${dirname(path)}`);
  if (existsSync(systemPath(path)) && statSync(systemPath(path)).isDirectory())
    throw new UserError(`cannot write ${path}: it is a folder`);
}

function writeAll(fd: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(fd, bytes, done, bytes.length - done, position === undefined ? null : position + done);
  }
}

/** Runs system calls on an output, so that their failure names it. */
function writing<T>(path: string, calls: () => T): T {
  try {
    return calls();
  } catch (error) {
    throw explain(error, `cannot write ${path}`);
  }
}

const writerTo = (fd: number, path: string): Pick<Output, 'write' | 'patch'> => ({
  write: async (bytes) => writing(path, () => writeAll(fd, bytes)),
  patch: (bytes, position) => writing(path, () => writeAll(fd, bytes, position)),
});

/** Gives a file a name that must be new. Unlike a check and a rename, a link cannot lose a race. */
function claim(temporary: string, path: string): void {
  try {
    linkSync(systemPath(temporary), systemPath(path));
  } catch {
    if (existsSync(systemPath(path))) throw alreadyExists(path);
    // FAT and some network file systems have no links.
    renameSync(systemPath(temporary), systemPath(path));
  }
}

function atomicFile(path: string, force: boolean): Output {
  const existing = statSync(systemPath(path), { throwIfNoEntry: false });
  const target = existing ? nameFromBytes(realpathSync.native(systemPath(path), 'buffer')) : path;
  const temporary = temporaryPath(dirname(target));
  const fd = openSync(systemPath(temporary), 'wx', existing?.mode);
  let open = true;
  const closeFile = (): void => {
    if (!open) return;
    open = false;
    closeSync(fd);
  };
  return {
    ...writerTo(fd, path),
    commit: () =>
      writing(path, () => {
        fsyncSync(fd);
        closeFile();
        if (force) renameSync(systemPath(temporary), systemPath(target));
        else claim(temporary, target);
      }),
    close: () => {
      closeFile();
      removeTemporary(temporary);
    },
  };
}

/** A named pipe or a device such as /dev/null, which a rename would destroy. */
function specialFile(path: string): Output {
  const fd = openSync(systemPath(path), 'w');
  return { write: writerTo(fd, path).write, commit() {}, close: () => closeSync(fd) };
}

const standardStream: Output = {
  write: (bytes) =>
    new Promise((resolve, reject) =>
      process.stdout.write(bytes, (error) =>
        error ? reject(explain(error, 'cannot write to standard output')) : resolve(),
      ),
    ),
  commit() {},
  close() {},
};

/** After `> out.wav` the header can be completed, as in any other file. After `>>`, every write goes to the end. */
function standardOutput(): Output {
  const stats = fstatSync(1);
  if (!stats.isFile() || stats.size > 0) return standardStream;
  for (let probe = 0; probe < 2; probe++) writeAll(1, Buffer.alloc(1), 0);
  const appends = fstatSync(1).size > 1;
  ftruncateSync(1);
  if (appends) return standardStream;
  let committed = false;
  return {
    ...writerTo(1, 'to standard output'),
    commit: () => void (committed = true),
    close: () => void (committed || ftruncateSync(1)),
  };
}

/** Opens a file, which takes its name only on `commit`; or standard output for `-`. */
export function openOutput(path: string, force: boolean): Output {
  if (path === '-') return writing('to standard output', standardOutput);
  checkOutput(path, force);
  return writing(path, () =>
    existsSync(systemPath(path)) && !fileIdentity(path) ? specialFile(path) : atomicFile(path, force),
  );
}

/** Writes a whole file at once. It replaces another only with `force`, and never one of `inputs` (paths). */
export async function writeOutput(
  path: string,
  contents: string | Uint8Array,
  { force = false, inputs = [] }: { force?: boolean; inputs?: readonly string[] } = {},
): Promise<void> {
  checkOutput(path, force, inputs);
  const output = openOutput(path, force);
  try {
    await output.write(typeof contents === 'string' ? Buffer.from(contents) : contents);
    output.commit();
  } finally {
    output.close();
  }
}
