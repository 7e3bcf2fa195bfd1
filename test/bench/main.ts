// Usage: npm run bench -- [PART...]
// Prints the figures of docs/performance.md, and more detail for tuning. Run it on an idle machine.
import { cpus } from 'node:os';

const PARTS = ['peers', 'loudness', 'blocks', 'bridge', 'cold', 'garbage', 'start', 'instances', 'memory', 'editor'];
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !PARTS.includes(name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are ${PARTS.join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}`);
for (const name of asked.length ? asked : PARTS) {
  console.log(`\n## ${name}\n`);
  await (await import(`./${name}.ts`)).bench();
}
