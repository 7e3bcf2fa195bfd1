// Usage: npm run measure -- [CARD...] [--audio FOLDER] [--curve MEASUREMENT]...
// Each file in cards/ measures one module beside its peers, prints the figures and draws the pictures in docs/images/.
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { parseArgs } from 'node:util';
import { recordingsIn } from './recordings.ts';

const cards = readdirSync(join(import.meta.dirname, 'cards')).map((file) => parse(file).name);
const { values, positionals } = parseArgs({
  options: { audio: { type: 'string' }, curve: { type: 'string', multiple: true, default: [] } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !cards.includes(name));
if (unknown) {
  console.error(`There is no card "${unknown}". The cards are ${cards.join(', ')}.`);
  process.exit(2);
}
if (!values.audio)
  console.log('Without --audio FOLDER (see docs/dsp.md), the figures that need recordings are left out.');
for (const name of positionals.length ? positionals : cards) {
  console.log(`\n## ${name}\n`);
  const { measure } = await import(`./cards/${name}.ts`);
  await measure(recordingsIn(values.audio), { curves: values.curve });
}
