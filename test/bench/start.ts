// How long a host waits for an instance. The engine's processor time stands beside it, since a busy machine hardly changes that.
import { setTimeout as sleep } from 'node:timers/promises';
import { enginesOf } from '../host/system.ts';
import { printTable } from '../measure/output.ts';
import { installInArdour, runLua } from '../native/ardour.ts';
import { median } from '../support/analysis.ts';
import { childSeconds, processorSeconds, withFolder, withHost } from './common.ts';

const RUNS = 5;
const PAUSE_MS = 6000;
const INSTANCES = 8;

async function activations(host) {
  const plugin = await host.create();
  const spent = () => enginesOf(host).reduce((sum, pid) => sum + processorSeconds(pid), 0);
  async function activate(rate) {
    await plugin.activate(false);
    const [before, start] = [spent(), performance.now()];
    if (!((await plugin.setUp({ rate })) && (await plugin.activate()))) throw new Error(host.log);
    return [performance.now() - start, 1000 * (spent() - before)];
  }
  const [first, changed] = [await activate(48000), await activate(44100)];
  await plugin.activate(false);
  await sleep(PAUSE_MS);
  return {
    'The first activation': first,
    'A change of sample rate': changed,
    [`Activation after a pause of ${PAUSE_MS / 1000} s`]: await activate(44100),
  };
}

/** Ardour's whole run, from its start until it has loaded and closed the session. */
function sessionTimes(env, name, type) {
  const session = `os.getenv ("HOME") .. "/${type}", "song"`;
  runLua(
    env,
    `assert (create_session (${session}, 48000))
    for bus in Session:new_audio_route (2, 2, nil, ${INSTANCES}, "bus", ARDOUR.PresentationInfo.Flag.AudioBus, -1):iter () do
      local plugin = ARDOUR.LuaAPI.new_plugin (Session, "${name}", ARDOUR.PluginType.${type}, "")
      assert (not plugin:isnil () and bus:add_processor_by_index (plugin, 0, nil, true) == 0)
    end
    Session:save_state ("", false, false, false, false, false)
    collectgarbage ()
    close_session ()`,
  );
  const start = performance.now();
  const seconds = childSeconds(() => runLua(env, `assert (load_session (${session})) close_session ()`));
  return [performance.now() - start, 1000 * seconds];
}

export async function bench() {
  const runs = [];
  for (let n = 0; n < RUNS; n++) runs.push(await withHost(activations));
  const inArdour = await withFolder((folder) => {
    const { env } = installInArdour(folder);
    return [
      [`Ardour with ${INSTANCES} instances`, ...sessionTimes(env, 'Bantam', 'VST3')],
      ['The same with its own compressor', ...sessionTimes(env, 'urn:ardour:a-comp#stereo', 'LV2')],
    ];
  });
  printTable([
    ['Start', 'Wait (ms)', 'Processor (ms)'],
    ...Object.keys(runs[0]).map((row) => [row, ...[0, 1].map((n) => median(runs.map((run) => run[row][n])))]),
    ...inArdour,
  ]);
}
