import { readdirSync, readFileSync } from 'node:fs';
import { inRoot } from './paths.ts';

function notice(folder: string): string {
  const { name, version, license, author, repository } = JSON.parse(
    readFileSync(inRoot(folder, 'package.json'), 'utf8'),
  );
  const file = readdirSync(inRoot(folder)).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file && !license) throw new Error(`The build bundles ${name}, whose licence is not to be found`);
  // Some packages name their licence but ship no copy of it.
  const text = file
    ? readFileSync(inRoot(folder, file), 'utf8')
    : `${license}; ${author?.name ?? author}; ${repository?.url ?? repository}\n`;
  return `${name} ${version}\n\n${text}`;
}

/** The licences of the packages that these files of a bundle come from. */
export function licences(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((file) => /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].sort().map(notice).join('\n\n');
}
