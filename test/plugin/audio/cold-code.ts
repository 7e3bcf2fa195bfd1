// Run by warm-up.test.ts in a process of its own. Warms a chain up as the engine does, and plays music through it while
// every parameter changes. V8 traces what it compiles or throws away meanwhile, and the bytes allocated are printed.
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext, runInThisContext } from 'node:vm';
import { demoMusic } from '../../../cli/demo/music.ts';
import { createTapBuffer } from '../../../dsp/analysis/tap.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { PARAMETERS, slotOf } from '../../../dsp/parameters/table.ts';
import { toNumber } from '../../../dsp/parameters/values.ts';
import { COMMAND, viewExchange } from '../../../plugin/audio/exchange.ts';
import { warmRunner } from '../../../plugin/audio/warm-up.ts';
import { automation } from '../../support/automation.ts';
import { random } from '../../support/signals.ts';

const SECONDS = 60;
const FRAMES = 256;

const { rateHz, channels, latency, earlierRateHz } = JSON.parse(process.argv[2]);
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

const prepare = (format) => warmRunner(format, viewExchange(new ArrayBuffer(2 ** 17)), createTapBuffer());
if (earlierRateHz) prepare({ rateHz: earlierRateHz, channels: 2 });
const runner = prepare({ rateHz, channels });

packSettings({ parameters: { latency } }).forEach((value, slot) => change(0, slot, value));
for (const [frame, id, value] of automation(requests.length * FRAMES, rateHz, random(1)))
  change(frame, slotOf(id), toNumber(PARAMETERS[slotOf(id)], value));

function play() {
  const { exchange, audio } = runner;
  for (let block = 0; block < requests.length; block++) {
    const request = requests[block];
    exchange.command[0] = block === 0 ? COMMAND.restart : COMMAND.process;
    exchange.frames[0] = FRAMES;
    exchange.changeCount[0] = request.changeSlots.length;
    exchange.changeFrames.set(request.changeFrames);
    exchange.changeSlots.set(request.changeSlots);
    exchange.changeValues.set(request.changeValues);
    for (let channel = 0; channel < channels; channel++) audio[channel].set(request.audio[channel]);
    runner.play();
  }
}

const used = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;
runInThisContext('(f) => { %FinalizeOptimization(); %NeverOptimizeFunction(f); }')(play);
runInNewContext('gc()');
const before = used();
const TRACES = ['trace-opt', 'trace-deopt', 'trace-deopt-verbose'];
for (const flag of TRACES) setFlagsFromString(`--${flag}`);
play();
for (const flag of TRACES) setFlagsFromString(`--no-${flag}`);
const bytes = used() - before;
console.log(`allocated ${bytes}`);
