// The end of `npm start`, after the set-up and the build: installs the plugins and renders the demo.
import { relative } from 'node:path';
import { writeDemo } from '../cli/demo/files.ts';
import { install } from '../cli/install/install.ts';
import { columns, printError } from '../cli/terminal.ts';
import { describeError } from '../codecs/node/errors.ts';
import { inRoot } from './build/paths.ts';

const shown = (path: string): string => relative(process.env.INIT_CWD ?? '.', path);

// The demo needs no plugin, so it is still made where the install fails.
try {
  console.log(install().join('\n'));
} catch (error) {
  printError(describeError(error));
  process.exitCode = 1;
}

const files = await writeDemo(inRoot('demo'));
console.log('\nBefore and after:');
for (const line of columns(files.map(({ path, description }) => [shown(path), description]))) console.log(`  ${line}`);
console.log(`\nTo try your own music with the editor, run \`bantam studio\`. From here:`);
console.log(`  node ${shown(inRoot('dist/bantam.js'))} studio`);
