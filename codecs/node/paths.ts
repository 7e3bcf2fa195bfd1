import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  const found = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return found ? folder : findRoot(dirname(folder));
}

/** The package's folder, whether this code runs from its source or from dist/. */
export const packageRoot = findRoot(dirname(fileURLToPath(import.meta.url)));

/** Where the build puts libFLAC. */
export const LIBFLAC_PATH = join(packageRoot, 'dist/cli/libflac.wasm');
