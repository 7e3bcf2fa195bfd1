// Output that appears whole or not at all.
import {
  closeSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  linkSync,
  openSync,
  realpathSync,
  renameSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { explain, UserError } from '../errors.ts';
import { removeTemporary, temporaryPath } from './temporary.ts';

export interface Output {
  /** The bytes may be reused once this has resolved. */
  write(bytes: Uint8Array): Promise<void>;
  /** Overwrites earlier bytes. A pipe cannot. */
  patch?(bytes: Uint8Array, position: number): void;
  commit(): void;
  /** Drops whatever was not committed. Call it in a `finally`. */
  close(): void;
}

const alreadyExists = (path: string): UserError => new UserError(`${path} already exists. Add --force to replace it.`);

/** The same for every name of one file, links included; undefined if there is no such file. `-` is standard input. */
export function fileIdentity(path: string): string | undefined {
  try {
    const stats = statSync(path === '-' ? '/dev/stdin' : path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Throws if `path` may not be written. `inputs` holds the `fileIdentity` of each file that is being read. */
export function checkOutput(path: string, force: boolean, inputs: readonly (string | undefined)[] = []): void {
  const identity = fileIdentity(path === '-' ? '/dev/stdout' : path);
  if (identity && inputs.includes(identity)) {
    throw new UserError(`${path} is an input, and an input is never overwritten. Choose another output.`);
  }
  if (path === '-') return;
  if (identity && !force) throw alreadyExists(path);
  if (!existsSync(dirname(path))) throw new UserError(`cannot write ${path}: there is no folder ${dirname(path)}`);
  if (existsSync(path) && statSync(path).isDirectory()) throw new UserError(`cannot write ${path}: it is a folder`);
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

/** Gives a file a name that must be new. Unlike a check and a rename, a link cannot lose a race. */
function claim(temporary: string, path: string): void {
  try {
    linkSync(temporary, path);
  } catch {
    if (existsSync(path)) throw alreadyExists(path);
    // FAT and some network file systems have no links.
    renameSync(temporary, path);
  }
}

function atomicFile(path: string, force: boolean): Output {
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing ? realpathSync(path) : path;
  const temporary = temporaryPath(dirname(target));
  const fd = openSync(temporary, 'wx');
  let open = true;
  const closeFile = (): void => {
    if (!open) return;
    open = false;
    closeSync(fd);
  };
  return {
    write: async (bytes) => writing(path, () => writeAll(fd, bytes)),
    patch: (bytes, position) => writing(path, () => writeAll(fd, bytes, position)),
    commit: () =>
      writing(path, () => {
        if (existing) fchmodSync(fd, existing.mode);
        fsyncSync(fd);
        closeFile();
        (force ? renameSync : claim)(temporary, target);
      }),
    close: () => {
      closeFile();
      removeTemporary(temporary);
    },
  };
}

/** A named pipe or a device such as /dev/null, which a rename would destroy. */
function specialFile(path: string): Output {
  const fd = openSync(path, 'w');
  return { write: async (bytes) => writing(path, () => writeAll(fd, bytes)), commit() {}, close: () => closeSync(fd) };
}

const standardOutput: Output = {
  write: (bytes) =>
    new Promise((resolve, reject) =>
      process.stdout.write(bytes, (error) =>
        error ? reject(explain(error, 'cannot write to standard output')) : resolve(),
      ),
    ),
  commit() {},
  close() {},
};

/** Opens a file, which takes its name only on `commit`; or standard output for `-`. */
export function openOutput(path: string, force: boolean): Output {
  if (path === '-') return standardOutput;
  checkOutput(path, force);
  return writing(path, () => (existsSync(path) && !fileIdentity(path) ? specialFile(path) : atomicFile(path, force)));
}

/** Writes a whole file at once. It replaces another only with `force`, and never one of `inputs` (paths). */
export async function writeOutput(
  path: string,
  contents: string | Uint8Array,
  { force = false, inputs = [] }: { force?: boolean; inputs?: readonly string[] } = {},
): Promise<void> {
  checkOutput(path, force, inputs.map(fileIdentity));
  const output = openOutput(path, force);
  try {
    await output.write(typeof contents === 'string' ? Buffer.from(contents) : contents);
    output.commit();
  } finally {
    output.close();
  }
}
