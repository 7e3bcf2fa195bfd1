// The real window under Xvfb, which draws in software.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { descendantsOf, enginesOf, isAlive } from '../host/system.ts';
import { printTable } from '../measure/output.ts';
import { Screen } from '../native/screen.ts';
import { median, peak } from '../support/analysis.ts';
import { RATE } from '../support/signals.ts';
import { excerpt, megabytes, processorSeconds, withHost } from './common.ts';

const OPENINGS = 50;
const FIRST_OPENINGS = 5;
const PLAYED_SECONDS = 10;
/** Squares on the page at its default size: a knob, and a part of the spectrum. */
const SIDE = 48;
const KNOB = '56,616';
const SPECTRUM = '420,240';

/** Calls `see` with a square of the screen, 60 times a second. Gives the function that ends it. */
async function film(screen, place, see) {
  const input = `-f x11grab -framerate 60 -probesize 32 -video_size ${SIDE}x${SIDE} -i ${screen.env.DISPLAY}+${place}`;
  const camera = spawn('ffmpeg', `-v error ${input} -f rawvideo -pix_fmt gray -flush_packets 1 -`.split(' '));
  camera.stdout.on('readable', () => {
    for (let pixels; (pixels = camera.stdout.read(SIDE * SIDE));) see(pixels);
  });
  await once(camera.stdout, 'readable');
  return () => camera.kill('SIGKILL');
}

/** Until the controls are drawn. */
async function openingMs(screen, plugin) {
  let shown;
  const stop = await film(screen, KNOB, (pixels) => new Set(pixels).size > 20 && shown?.());
  const start = performance.now();
  await Promise.all([new Promise((resolve) => (shown = resolve)), plugin.openView()]);
  stop();
  return performance.now() - start;
}

async function whilePlaying(screen, host) {
  const plugin = await host.open();
  await openingMs(screen, plugin);
  const [engine] = enginesOf(host);
  const processes = [descendantsOf(host.pid).filter((pid) => pid !== engine), [engine]];
  const seconds = () => processes.map((pids) => pids.reduce((sum, pid) => sum + processorSeconds(pid), 0));
  const play = () => plugin.play(excerpt(PLAYED_SECONDS * RATE), { paced: true });
  await play();
  let [frames, last] = [0, Buffer.alloc(0)];
  const stop = await film(screen, SPECTRUM, (pixels) => ([frames, last] = [frames + !pixels.equals(last), pixels]));
  const before = seconds();
  await play();
  stop();
  const [window, ofEngine] = seconds().map((after, n) => (100 * (after - before[n])) / PLAYED_SECONDS);
  return [
    ['Frames a second while music plays', frames / PLAYED_SECONDS],
    ['Processor meanwhile: the window (% of a core)', window],
    ['The same for each frame (ms)', (10 * window * PLAYED_SECONDS) / frames],
    ['Processor meanwhile: the engine, sound included (% of a core)', ofEngine],
  ];
}

async function manyOpenings(screen, host) {
  const plugin = await host.create();
  const [times, seen, held] = [[], new Set(), []];
  for (let n = 0; n < OPENINGS; n++) {
    times.push(await openingMs(screen, plugin));
    for (const pid of descendantsOf(host.pid)) seen.add(pid);
    await plugin.closeView();
    await sleep(300);
    const pids = [host.pid, ...enginesOf(host)];
    const total = (measure) => pids.reduce((sum, pid) => sum + measure(pid), 0);
    held.push([total((pid) => readdirSync(`/proc/${pid}/fd`).length), total((pid) => megabytes(pid, 'Anonymous'))]);
  }
  const [descriptors, memory] = held.at(-1).map((value, n) => value - held[1][n]);
  return [
    ['Later openings, median (ms)', median(times.slice(1))],
    [`Left by ${OPENINGS} openings: processes`, String([...seen].filter(isAlive).length - enginesOf(host).length)],
    ['The same: descriptors in host and engine', String(descriptors)],
    ['The same: their memory (MB)', memory],
  ];
}

export async function bench() {
  const screen = await Screen.start(1400, 900);
  const inHost = (use) => withHost((host) => use(screen, host), { env: screen.env });
  try {
    const firsts = [];
    for (let n = 0; n < FIRST_OPENINGS; n++)
      firsts.push(await inHost(async (_, host) => openingMs(screen, await host.create())));
    printTable([
      ['The editor', 'Measured'],
      ['First opening while inactive, median (ms)', median(firsts)],
      [`The same, longest of ${FIRST_OPENINGS} (ms)`, peak(firsts)],
      ...(await inHost(manyOpenings)),
      ...(await inHost(whilePlaying)),
    ]);
  } finally {
    await screen.close();
  }
}
