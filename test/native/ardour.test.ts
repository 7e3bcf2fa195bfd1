import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toVstPreset } from '../../plugin/vstpreset.ts';
import { amplitudeAt, db } from '../support/analysis.ts';
import { decode } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';
import { mix, RATE, sine, stereo } from '../support/signals.ts';
import { installInArdour, runLua } from './ardour.ts';
import { expected } from './hosts.ts';

const newFolder = scratchFolders();
const LIVE = { version: 1, name: 'Live', parameters: { latency: 'low', 'bass.generator': 'integrator' } };

const SOURCE = `
ardour { ["type"] = "dsp", name = "Source" }
function dsp_ioconfig () return { { audio_in = 2, audio_out = 2 } } end
local frame = 0
function dsp_run (_, outputs, frames)
  local left, right = outputs[1]:array (), outputs[2]:array ()
  for n = 1, frames do
    local angle = 2 * math.pi * (frame + n) / ${RATE}
    left[n] = 0.2 * math.sin (80 * angle) + 0.1 * math.sin (1500 * angle)
    right[n] = left[n]
  end
  frame = frame + frames
end`;

const SESSION = `
local home = os.getenv ("HOME")
local function showLatency (insert)
  for _ = 1, 100 do
    ARDOUR.LuaAPI.usleep (200000)
    if insert:signal_latency () < 1000 then break end
  end
  print ("latency " .. insert:signal_latency ())
end

local function build ()
  local bus = Session:new_audio_route (2, 2, nil, 1, "bus", ARDOUR.PresentationInfo.Flag.AudioBus, -1):front ()
  local insert = ARDOUR.LuaAPI.new_plugin (Session, "Bantam", ARDOUR.PluginType.VST3, "")
  bus:add_processor_by_index (ARDOUR.LuaAPI.new_luaproc (Session, "Source"), 0, nil, true)
  bus:add_processor_by_index (insert, 1, nil, true)
  local plugin = insert:to_insert ():plugin (0)
  assert (plugin:load_preset (plugin:preset_by_label ("Live")))
  local wanted = { ["Output Gain"] = -6, ["Loudspeaker Cutoff"] = 150 }
  for n = 0, plugin:parameter_count () - 1 do
    local value = wanted[plugin:parameter_label (n)]
    if value then assert (ARDOUR.LuaAPI.set_processor_param (insert, n, value)) end
  end
  showLatency (insert)
end

assert (create_session (home .. "/song", "song", ${RATE}))
build ()
Session:save_state ("", false, false, false, false, false)
collectgarbage ()
close_session ()

assert (load_session (home .. "/song", "song"))
showLatency (Session:route_by_name ("bus"):nth_plugin (1))
local export = Session:simple_export ()
export:set_folder (home .. "/export")
export:set_name ("song")
export:set_range (0, 3 * ${RATE})
export:set_preset ("75969a1c-3133-4694-864b-a1fa50e43348") -- WAV at the session's rate
assert (export:check_outputs () and export:run_export ())
close_session ()`;

it('Ardour scans, loads, saves, reopens and exports the plugin, with a preset that changes its latency', () => {
  const home = newFolder();
  const { env, scan } = installInArdour(home);
  expect(scan).toMatch('Bantam');
  const [scripts, exports] = [join(env.XDG_CONFIG_HOME, 'ardour7/scripts'), join(home, 'export')];
  const presets = join(home, '.vst3/presets/Bantam/Bantam');
  for (const folder of [scripts, exports, presets]) mkdirSync(folder, { recursive: true });
  writeFileSync(join(scripts, 'source.lua'), SOURCE);
  writeFileSync(join(presets, 'Live.vstpreset'), toVstPreset(LIVE));
  expect(runLua(env, SESSION).match(/latency \d+/g)).toEqual(['latency 288', 'latency 288']);

  const [exported] = decode(join(exports, readdirSync(exports)[0]));
  const sound = stereo(mix(sine(80, 3, 0.2), sine(1500, 3, 0.1)));
  const [wanted] = expected(sound, { parameters: { ...LIVE.parameters, 'output.gain': -6, 'speaker.cutoff': 150 } });
  const levelDb = (x, hz) => db(amplitudeAt(x.subarray(1.5 * RATE, 2.5 * RATE), hz));
  expect(levelDb(exported, 240)).toBeGreaterThan(-50);
  for (const hz of [80, 160, 240, 1500]) expect(levelDb(exported, hz), `${hz} Hz`).toBeCloseTo(levelDb(wanted, hz), 0);
});
