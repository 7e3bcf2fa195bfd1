import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chartSvg } from '../../studio/report/svg.ts';

/** Where a picture for the docs goes. */
export function imagePath(file) {
  const folder = join(import.meta.dirname, '../../docs/images');
  mkdirSync(folder, { recursive: true });
  return join(folder, file);
}

/** Draws an Observable Plot chart into docs/images/NAME.svg. */
export function saveChart(name, options) {
  const style = { background: 'white', color: '#222', fontSize: '12px' };
  writeFileSync(
    imagePath(`${name}.svg`),
    chartSvg({ width: 760, height: 360, grid: true, marginTop: 30, marginBottom: 42, style, ...options }) + '\n',
  );
  console.log(`Drew docs/images/${name}.svg`);
}

/** Prints rows as a Markdown table; the first is the header. Numbers get one decimal, and undefined an empty cell. */
export function printTable([header, ...rows]) {
  const cell = (value) => (typeof value === 'number' ? value.toFixed(1).replace(/^-0\.0$/, '0.0') : (value ?? ''));
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.map(cell).join(' | ')} |`);
  console.log();
}
