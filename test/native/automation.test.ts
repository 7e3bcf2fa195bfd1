// The expected curves are those of Steinberg's ivstparameterchanges.h. With all else off and a constant going in, the
// output is the gain itself.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { FLAT_PARAMETERS } from '../../dsp/parameters/settings.ts';
import { Host } from '../host/host.ts';
import { db, peak } from '../support/analysis.ts';
import { RATE, signal, stereo } from '../support/signals.ts';

const LATENCY = 4800;
const SMOOTHING_FRAMES = 0.03 * RATE;
const START = 8192;

let host, plugin;
beforeAll(async () => (plugin = await (host = await Host.start()).open(undefined, { offline: true, bits: 64 })));
afterAll(() => host.close());

/** The gain in dB at each of `frames` frames, with points of [frame, dB]. */
async function gainsDb(frames, points, block) {
  await plugin.setState({ parameters: FLAT_PARAMETERS });
  await plugin.activate();
  const changes = points.map(([frame, gainDb]) => [frame, 'output.gain', gainDb]);
  const played = await plugin.play(stereo(signal(frames + LATENCY, () => 1)), { blocks: [block], changes });
  expect(Math.max(played.allocations, played.locks, played.failures)).toBe(0);
  return played.output[0].subarray(LATENCY).map(db);
}

/** The last frame of each block from `from` up to `to`. */
const blockEnds = (from, to, block) =>
  Array.from({ length: Math.ceil((to - from) / block) }, (_, n) => (Math.floor(from / block) + n + 1) * block - 1);
const steepestDb = (gains) => peak(gains.subarray(1).map((gain, n) => gain - gains[n]));

describe('automation', () => {
  it.each([
    [1, 4096],
    [32, 32768],
    [64, 4096],
    [512, 32768],
    [8192, 32768],
    [8192, 8192],
  ])('follows a fade that comes as one point in each block of %i frames, and takes %i', async (block, length) => {
    const wantedDb = (frame) => -40 * Math.min(1, Math.max(0, (frame + 1 - START) / length));
    const points = blockEnds(START, START + length, block).map((frame) => [frame, wantedDb(frame)]);
    const gains = await gainsDb(START + length + 2000, points, block);
    expect(peak(gains.map((gain, frame) => gain - wantedDb(frame)))).toBeLessThan(0.02);
  });

  it('draws the lines between the points of a block, also in the first one', async () => {
    const points = [
      [2999, -12],
      [4999, -12],
      [7999, 6],
    ];
    const gains = await gainsDb(8192, points, 8192);
    const wanted = { 0: 0, 1500: -6, 3000: -12, 4000: -12, 6500: -3, 8100: 6 };
    for (const [frame, gainDb] of Object.entries(wanted)) expect(gains[frame], `at ${frame}`).toBeCloseTo(gainDb, 6);
  });

  it.each([
    ["at a block's start", [[START, -24]], START],
    [
      'as two points',
      [
        [START + 9, 0],
        [START + 10, -24],
      ],
      START + 10,
    ],
    ['as a line that is too steep', [[START + 31, -24]], START],
  ])('smooths a jump that comes %s', async (_, points, from) => {
    const gains = await gainsDb(START + 3000, points, 32);
    expect([gains[from], gains[from + SMOOTHING_FRAMES]]).toEqual([0, expect.closeTo(-24, 6)]);
    expect(steepestDb(gains)).toBeCloseTo(24 / SMOOTHING_FRAMES, 6);
  });

  it('is back on the line soon after a jump', async () => {
    const wantedDb = (frame) => -12 - (frame - START) / 1000;
    const points = [START, ...blockEnds(START, 2 * START, 32)].map((frame) => [frame, wantedDb(frame)]);
    const gains = await gainsDb(2 * START, points, 32);
    const late = START + SMOOTHING_FRAMES;
    expect(peak(gains.subarray(late).map((gain, n) => gain - wantedDb(late + n)))).toBeLessThan(0.02);
    expect(steepestDb(gains)).toBeLessThan(1.01 * (24 / SMOOTHING_FRAMES));
  });
});
