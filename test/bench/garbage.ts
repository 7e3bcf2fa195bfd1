// Counts V8's collections on the audio worker, in a copy of the bundle whose engine has V8's trace switched on.
import { copyBundle } from '../host/bundle.ts';
import { printTable } from '../measure/output.ts';
import { Screen } from '../native/screen.ts';
import { automation } from '../support/automation.ts';
import { random, RATE } from '../support/signals.ts';
import { MUSIC, withFolder, withHost } from './common.ts';

const MINUTES = 10;
const TRACE = "process.getBuiltinModule('v8').setFlagsFromString('--trace-gc');\n";

async function count(host) {
  const plugin = await host.open();
  await plugin.openView();
  const next = random(1);
  for (let seconds = 0; seconds < 60 * MINUTES; seconds += MUSIC[0].length / RATE) {
    await plugin.play(MUSIC, { changes: automation(MUSIC[0].length, RATE, next), paced: true });
  }
  // A line starts with its process and heap. The warm-up ends with the only collection that is asked for.
  const lines = [...host.log.matchAll(/(\[\d+:0x\w+\]).*/g)];
  const warm = lines.filter(([line]) => line.includes('testing'));
  if (new Set(warm.map(([, heap]) => heap)).size !== 1)
    throw new Error(`The trace does not show one warm-up:\n${host.log}`);
  const later = lines.filter(({ index }) => index > warm.at(-1).index);
  const onWorker = later.filter(([, heap]) => heap === warm[0][1]).length;
  printTable([
    [`Collections in ${MINUTES} minutes`, 'On the audio worker', 'On the control side'],
    ['All parameters automated, editor open', String(onWorker), String(later.length - onWorker)],
  ]);
}

export const bench = () =>
  withFolder(async (folder) => {
    const bundle = copyBundle(folder, { 'audio.cjs': (script) => TRACE + script });
    const screen = await Screen.start();
    await withHost(count, { bundle, env: screen.env }).finally(() => screen.close());
  });
