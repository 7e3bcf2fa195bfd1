// ESLint rules on the project's own imports. They count imports of types and dynamic imports too.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const ROOT = resolve(import.meta.dirname, '../..');
const imported = new Map();

/** A relative specifier as a path from the root; a package's name as it is. */
const targetOf = (file, specifier) =>
  specifier.startsWith('.') ? relative(ROOT, resolve(ROOT, dirname(file), specifier)) : specifier;

function importsOf(file) {
  const path = resolve(ROOT, file);
  if (!/\.tsx?$/.test(file) || !existsSync(path)) return [];
  const text = readFileSync(path, 'utf8');
  if (imported.get(file)?.text !== text) {
    const targets = ts.preProcessFile(text).importedFiles.map(({ fileName }) => targetOf(file, fileName));
    imported.set(file, { text, targets });
  }
  return imported.get(file).targets;
}

/** The chain of imports from `file` to one that `isGoal`, if there is one. */
function routeTo(isGoal, file, seen) {
  if (isGoal(file)) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  for (const next of importsOf(file)) {
    const route = routeTo(isGoal, next, seen);
    if (route) return [file, ...route];
  }
  return undefined;
}

/** `checkerFor(file, options)` gives a function that says what is wrong with an import, if anything. */
const importRule = (checkerFor) => ({
  meta: { type: 'problem', schema: false },
  create(context) {
    const file = relative(ROOT, context.filename);
    const check = checkerFor(file, context.options);
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration'({ source }) {
        const message = typeof source?.value === 'string' && check(targetOf(file, source.value), source.value);
        if (message) context.report({ node: source, message });
      },
    };
  },
});

export default {
  rules: {
    /** The options are the folders and files that may be imported from outside the file's own folder. */
    folders: importRule((file, allowed) => (target, specifier) => {
      const [own] = file.split('/');
      const fits = [own, 'package.json', ...allowed].some((path) => `${target}/`.startsWith(`${path}/`));
      return specifier.startsWith('.') && !fits && `${own}/ may import ${allowed.join(', ') || 'no other folder'}.`;
    }),
    'no-cycle': importRule((file) => {
      const seen = new Set();
      return (target) => {
        const route = routeTo((other) => other === file, target, seen);
        return route && `A cycle of imports: ${[file, ...route].join(' -> ')}`;
      };
    }),
    'no-node': importRule(() => {
      const seen = new Set();
      return (target) => {
        const route = routeTo((other) => other.startsWith('node:'), target, seen);
        return route && `This file also runs in a browser, and reaches ${route.join(' -> ')}`;
      };
    }),
  },
};
