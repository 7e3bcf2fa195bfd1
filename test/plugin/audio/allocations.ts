// Run by chain-runner.test.ts in a process of its own. Makes a runner as the engine does, plays music through it while
// every parameter changes and an editor listens, and prints what that allocated.
import { getHeapSpaceStatistics } from 'node:v8';
import { demoMusic } from '../../../cli/demo/music.ts';
import { createTapBuffer, Tap } from '../../../dsp/analysis/tap.ts';
import { TapReader } from '../../../dsp/analysis/tap-reader.ts';
import { Chain } from '../../../dsp/chain/chain.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { PARAMETERS, slotOf } from '../../../dsp/parameters/table.ts';
import { toNumber } from '../../../dsp/parameters/values.ts';
import { ChainRunner } from '../../../plugin/audio/chain-runner.ts';
import { CHUNK_FRAMES, COMMAND, viewExchange } from '../../../plugin/audio/exchange.ts';
import { collectGarbage, rehearse } from '../../../plugin/audio/warm-up.ts';
import { compileAhead, createCompilerChoice } from '../../../plugin/compiler.ts';
import { arenaGrowth } from '../../dsp/arena-growth.ts';
import { automation } from '../../support/automation.ts';
import { random } from '../../support/signals.ts';

const SECONDS = 60;
const FRAMES = 256;

const { rateHz, channels, latency } = JSON.parse(process.argv[2]);
const music = demoMusic(rateHz).slice(0, channels);
const requests = Array.from({ length: (SECONDS * rateHz) / FRAMES }, (_, block) => {
  const at = (block * FRAMES) % (music[0].length - FRAMES);
  return { audio: music.map((x) => x.subarray(at, at + FRAMES)), changeFrames: [], changeSlots: [], changeValues: [] };
});
function change(frame, slot, value) {
  const request = requests[Math.floor(frame / FRAMES)];
  request.changeFrames.push(frame % FRAMES);
  request.changeSlots.push(slot);
  request.changeValues.push(value);
}

compileAhead(createCompilerChoice());
const chain = new Chain({ rateHz, channels });
const tap = createTapBuffer();
chain.observe(new Tap(tap, chain.format));
const runner = new ChainRunner(chain, viewExchange(new ArrayBuffer(2 ** 17)));
const reader = new TapReader(tap);
let tappedFrames = 0;

packSettings({ parameters: { latency } }).forEach((value, slot) => change(0, slot, value));
for (const [frame, id, value] of automation(requests.length * FRAMES, rateHz, random(1)))
  change(frame, slotOf(id), toNumber(PARAMETERS[slotOf(id)], value));

function play(from, to) {
  const { exchange } = runner;
  for (let block = from; block < to; block++) {
    const request = requests[block];
    exchange.command[0] = block === 0 ? COMMAND.restart : COMMAND.process;
    exchange.frames[0] = FRAMES;
    exchange.changeCount[0] = request.changeSlots.length;
    exchange.changeFrames.set(request.changeFrames);
    exchange.changeSlots.set(request.changeSlots);
    exchange.changeValues.set(request.changeValues);
    for (let channel = 0; channel < channels; channel++)
      exchange.audio.set(request.audio[channel], channel * CHUNK_FRAMES);
    runner.play();
    tappedFrames += reader.advance();
  }
}

const used = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;
collectGarbage();
rehearse(runner);
const readings = [used()];
const arenaBytes = arenaGrowth(chain, () => {
  play(0, requests.length >> 1);
  readings.push(used());
  play(requests.length >> 1, requests.length);
  readings.push(used());
});
const heapBytes = [readings[1] - readings[0], readings[2] - readings[1]];
console.log(JSON.stringify({ heapBytes, arenaBytes, tappedFrames }));
