import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { decodeState, encodeState } from '../../plugin/state.ts';
import { findFactoryPreset } from '../../presets/factory.ts';
import { settingsOf, withParameters } from '../../presets/format.ts';
import { runLua } from '../native/ardour.ts';
import { cut, differenceDb, expected } from '../native/hosts.ts';
import { decode } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';
import { concat, mix, RATE, sine, stereo } from '../support/signals.ts';
import { FRAGILE, LV2_BUNDLE, rendered, userIn } from './hosts.ts';

const newFolder = scratchFolders();
const FACTORY = findFactoryPreset('desktop-monitor');

const SOURCE = `
ardour { ["type"] = "dsp", name = "Source" }
function dsp_ioconfig () return { { audio_in = 2, audio_out = 2 } } end
function dsp_run (_, outputs, frames)
  local left, right = outputs[1]:array (), outputs[2]:array ()
  for n = 1, frames do
    local angle = 2 * math.pi * math.max (0, Session:transport_sample () + n - 1 - ${RATE}) / ${RATE}
    left[n] = 0.25 * math.sin (80 * angle) + 0.125 * math.sin (1500 * angle)
    right[n] = left[n]
  end
end`;

/** A user's preset that turns the protection on by a port, and brings the loudspeaker in its state. */
const USER_PRESET = `
<urn:test:fragile> a <http://lv2plug.in/ns/ext/presets#Preset> ;
  <http://lv2plug.in/ns/lv2core#appliesTo> <urn:bantam:stereo> ;
  <http://www.w3.org/2000/01/rdf-schema#label> "Fragile" ;
  <http://lv2plug.in/ns/lv2core#port> [
    <http://lv2plug.in/ns/lv2core#symbol> "protect_on" ; <http://lv2plug.in/ns/ext/presets#value> 1.0 ] ;
  <http://lv2plug.in/ns/ext/state#state> [ <urn:bantam:state>
    "${Buffer.from(encodeState({ parameters: {}, preset: FRAGILE })).toString('base64')}"^^<http://www.w3.org/2001/XMLSchema#base64Binary> ] .`;

const FLOAT_PRESET = '0b7a6a52-52d1-4a0e-9d0c-3f1f6f0c8e11';
/** It names Ardour's own format "BWAV 32float Export". */
const FLOAT_EXPORT = `<ExportPreset id="${FLOAT_PRESET}" name="Float">
  <ExportFormat id="20b4ab09-6452-4cb3-bd66-b921cdbd2942"/>
</ExportPreset>`;

const SESSION = `
local home = os.getenv ("HOME")
local function save () Session:save_state ("", false, false, false, false, false) end
local function build ()
  local bus = Session:new_audio_route (2, 2, nil, 1, "bus", ARDOUR.PresentationInfo.Flag.AudioBus, -1):front ()
  local insert = ARDOUR.LuaAPI.new_plugin (Session, "urn:bantam:stereo", ARDOUR.PluginType.LV2, "")
  bus:add_processor_by_index (ARDOUR.LuaAPI.new_luaproc (Session, "Source"), 0, nil, true)
  bus:add_processor_by_index (insert, 1, nil, true)
  local plugin = insert:to_insert ():plugin (0)
  for _, label in ipairs ({ "${FACTORY.name}", "Fragile" }) do
    assert (plugin:load_preset (plugin:preset_by_label (label)))
    ARDOUR.LuaAPI.usleep (500000)
    save ()
    os.execute ('cat "$HOME"/song/plugins/*/state*/state.ttl >>"$HOME/states.ttl"')
  end
  print ("latency " .. insert:signal_latency ())
end

assert (create_session (home .. "/song", "song", ${RATE}))
build ()
collectgarbage ()
close_session ()

assert (load_session (home .. "/song", "song"))
local export = Session:simple_export ()
export:set_folder (home .. "/export")
export:set_name ("song")
export:set_range (0, 2 * ${RATE})
assert (export:set_preset ("${FLOAT_PRESET}"))
assert (export:check_outputs () and export:run_export ())
close_session ()`;

it('Ardour loads presets, saves, reopens, and exports what `bantam render` makes', () => {
  const home = newFolder();
  const inHome = (path) => join(home, path);
  for (const folder of ['.lv2/mine.lv2', '.config/ardour7/scripts', '.config/ardour7/export', '.cache', 'export'])
    mkdirSync(inHome(folder), { recursive: true });
  symlinkSync(LV2_BUNDLE, inHome('.lv2/bantam.lv2'));
  writeFileSync(inHome('.lv2/mine.lv2/manifest.ttl'), USER_PRESET);
  writeFileSync(inHome('.config/ardour7/scripts/source.lua'), SOURCE);
  writeFileSync(inHome('.config/ardour7/export/float.preset'), FLOAT_EXPORT);
  expect(runLua(userIn(home), SESSION)).toMatch('latency 4800');

  const saved = [...readFileSync(inHome('states.ttl'), 'utf8').matchAll(/"(Qk5UT[^"]*)"/g)];
  const presets = saved.map(([, base64]) => decodeState(Buffer.from(base64, 'base64')).preset);
  expect(presets).toContainEqual(FACTORY);
  expect(presets).toContainEqual(FRAGILE);

  const exported = decode(join(inHome('export'), readdirSync(inHome('export'))[0]));
  const preset = { ...withParameters(FACTORY, { 'protect.on': true }), loudspeaker: FRAGILE.loudspeaker };
  const tones = mix(sine(80, 1, 0.25), sine(1500, 1, 0.125)).map(Math.fround);
  const input = (lead) => stereo(concat(new Float64Array(lead + RATE), tones));
  // Ardour runs the plugin for some blocks before it exports, which shifts the bass's analysis. That repeats after 96 quanta.
  const distances = Array.from({ length: 96 }, (_, n) =>
    differenceDb(exported, cut(expected(input(64 * n), settingsOf(preset)), 64 * n)),
  );
  const lead = 64 * distances.indexOf(Math.min(...distances));
  // The source follows the playhead, so Ardour cannot run it early to make up for the latency.
  const late = cut(exported, 4800);
  expect(differenceDb(late, cut(rendered(home, input(lead), preset), lead))).toBeLessThan(-120);
  const [boxless] = expected(input(lead), settingsOf({ ...preset, loudspeaker: {} }));
  expect(differenceDb([exported[0]], [boxless.subarray(lead)])).toBeGreaterThan(-60);
});
