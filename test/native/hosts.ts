import { readdirSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { Chain } from '../../dsp/chain/chain.ts';
import { Host } from '../host/host.ts';
import { statOf } from '../host/system.ts';
import { db, peak } from '../support/analysis.ts';
import { play } from '../support/render.ts';
import { minus, mix, noise, RATE, sine } from '../support/signals.ts';

/** For `expect.poll`: long enough for a loaded machine. */
export const PATIENTLY = { timeout: 30_000, interval: 20 };

/** A host that is closed when the test ends. */
export async function startHost(options = {}) {
  const host = await Host.start(options);
  onTestFinished(() => host.close());
  return host;
}

export const threadsOf = (pid) => readdirSync(`/proc/${pid}/task`).map((thread) => `${pid}/task/${thread}`);

/** Kills or freezes a process. SIGSTOP reaches one thread first, and the others work on until that one has run. */
export async function strike(pid, signal) {
  process.kill(pid, signal);
  if (signal !== 'SIGSTOP') return;
  await expect.poll(() => threadsOf(pid).filter((thread) => statOf(thread)[0] !== 'T'), PATIENTLY).toEqual([]);
}

/** Gathers what reaches the host, until there is an event of each of these types. */
export async function collectEvents(plugin, ...types) {
  const events = [];
  const typesSoFar = async () => (events.push(...(await plugin.events())), events.map(({ type }) => type));
  await expect.poll(typesSoFar, PATIENTLY).toEqual(expect.arrayContaining(types));
  return events;
}

/** Bass, a tone and some noise, which differ between the channels. Each sample fits a 32-bit float. */
export const music = (seconds, channels = 2, rate = RATE) =>
  Array.from({ length: channels }, (_, channel) =>
    mix(
      sine(80, seconds, 0.3, rate),
      sine(700 + 300 * channel, seconds, 0.1, rate),
      noise(seconds, 0.02, channel, rate),
    ).map(Math.fround),
  );

/** What the chain itself makes of a sound, with its latency. */
export const expected = (sound, settings = {}, rateHz = RATE) =>
  play(new Chain({ rateHz, channels: sound.length }, settings), sound);

export const cut = (sound, from, to = undefined) => sound.map((x) => x.subarray(from, to));

export const differenceDb = (sound, other) =>
  db(Math.max(...sound.map((x, channel) => peak(minus(x, other[channel])))));

/** A preset whose loudspeaker the protection can be heard to use. */
export const SMALL_DRIVER = {
  version: 1,
  name: 'Små högtalare "2" 🔊',
  notes: 'Two lines,\nwith a \\ and <b>markup</b>.',
  parameters: { 'speaker.cutoff': 180, 'protect.on': true },
  loudspeaker: {
    response: {
      points: [
        [50, -30],
        [200, 0],
        [900, 6],
        [8000, -4],
      ],
    },
    thieleSmall: { fsHz: 140, qts: 0.9 },
  },
  fromTheFuture: { kept: [1, 2.5, null] },
};
