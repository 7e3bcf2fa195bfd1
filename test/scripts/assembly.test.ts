import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { assemble } from '../../scripts/build/assembly.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();

function compile(body) {
  const file = join(newFolder(), 'share.as.ts');
  writeFileSync(file, `export function share(n: i32): f64 {\n${body}\n}\n`);
  return assemble(relative(inRoot(), file), { checked: true });
}

test.each(['const x = 1 / 20; return x;', 'const x = n / 2; return x;', 'n /= 2; return n;'])(
  'refuses to divide whole numbers: %s',
  (body) => expect(compile(body)).rejects.toThrow(/divides whole numbers[^]*share\.as\.ts\(2,/),
);

test('divides as TypeScript does where one side is a fraction', async () => {
  const { binary } = await compile('const x = 1.0 / n; return x;');
  const env = { memory: new WebAssembly.Memory({ initial: 1 }) };
  expect((await WebAssembly.instantiate(binary, { env })).instance.exports.share(20)).toBe(0.05);
});
