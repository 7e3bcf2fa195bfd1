import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** For the top of a test file: a function that makes a new empty folder. They all go when the file's tests end. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), 'bantam-test-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, 'case-'));
}
