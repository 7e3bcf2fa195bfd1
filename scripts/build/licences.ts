import { readdirSync, readFileSync } from 'node:fs';
import { OMISSIONS } from './omissions.ts';
import { inRoot } from './paths.ts';

function notice(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(inRoot(folder, 'package.json'), 'utf8'));
  const files = readdirSync(inRoot(folder)).filter((entry) => /^(licen[cs]e|notice)/i.test(entry));
  const texts = [...files.map((file) => readFileSync(inRoot(folder, file), 'utf8')), ...(OMISSIONS[name] ?? [])];
  if (texts.length === 0)
    throw new Error(`The build bundles ${name}, which has no licence file: add its text to scripts/build/omissions.ts`);
  return `${name} ${version}\n\n${texts.join('\n')}`;
}

/** The compiled kernels hold parts of AssemblyScript's library. */
const packageOf = (file: string): string | undefined =>
  file.endsWith('kernels.generated.ts')
    ? 'node_modules/assemblyscript'
    : /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0];

/** The licences of the packages that these files of a bundle come from. */
export function licences(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((file) => packageOf(file) ?? []));
  return [...folders].sort().map(notice).join('\n\n');
}
