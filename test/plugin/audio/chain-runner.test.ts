import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { ChainRunner } from '../../../plugin/audio/chain-runner.ts';
import { CHUNK_FRAMES, COMMAND, viewExchange } from '../../../plugin/audio/exchange.ts';
import { peak } from '../../support/analysis.ts';
import { play } from '../../support/render.ts';
import { minus, noise } from '../../support/signals.ts';

test('plays requests of any length as the chain does', () => {
  const format = { rateHz: 48000, channels: 2 };
  const exchange = viewExchange(new ArrayBuffer(2 ** 17));
  const [runner, chain] = [new ChainRunner(new Chain(format), exchange), new Chain(format)];
  exchange.command[0] = COMMAND.process;
  for (const frames of [2048, 2047, 1025, 0, 1, 2, 3, 64, 65, 1024, 2048]) {
    const sound = [1, 2].map((seed) => noise(1, 0.1, seed + frames).subarray(0, frames));
    const channels = sound.map((_, channel) => exchange.audio.subarray(channel * CHUNK_FRAMES).subarray(0, frames));
    sound.forEach((samples, channel) => channels[channel].set(samples));
    exchange.frames[0] = frames;
    runner.play();
    expect(play(chain, sound).map((y, channel) => peak(minus(y, channels[channel])))).toEqual([0, 0]);
  }
});

test.each([
  [['--max-opt=0'], { rateHz: 48000, channels: 2, latency: 'full' }],
  [[], { rateHz: 44100, channels: 2, latency: 'low' }],
  [[], { rateHz: 96000, channels: 1, latency: 'full' }],
])('makes no garbage from its first block on, with the flags %j and %j', (flags, setup) => {
  const script = join(import.meta.dirname, 'allocations.ts');
  const report = JSON.parse(execFileSync(process.execPath, [...flags, script, JSON.stringify(setup)]));
  // V8 takes some for its own records as it first runs each function. A reading takes a few kilobytes, and one number for
  // each block would take over 60 in each half.
  const [first, second] = report.heapBytes;
  expect(first).toSatisfy((bytes) => bytes >= 0 && bytes < 60000);
  expect(second).toSatisfy((bytes) => bytes >= 0 && bytes < 8000);
  expect(report.arenaBytes).toBe(0);
  expect(report.tappedFrames).toBeGreaterThan(59 * setup.rateHz);
});
