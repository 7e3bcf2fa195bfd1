// What the first release stored has no values for the ports that came later, so Ardour leaves those as they are.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { VERSION_1_PARAMETERS } from '../../dsp/parameters/settings.ts';
import { decodeState } from '../../plugin/state.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { runLua } from '../native/ardour.ts';
import { scratchFolders } from '../support/scratch.ts';
import { LV2_BUNDLE, userIn } from './hosts.ts';

const newFolder = scratchFolders();

const OLD_PRESET = `
<urn:test:old> a <http://lv2plug.in/ns/ext/presets#Preset> ;
  <http://lv2plug.in/ns/lv2core#appliesTo> <urn:bantam:stereo> ;
  <http://www.w3.org/2000/01/rdf-schema#label> "Old" ;
  <http://lv2plug.in/ns/ext/state#state> [ <urn:bantam:state>
    "${readFileSync(inRoot('test/fixtures/state-1.bin'), 'base64')}"^^<http://www.w3.org/2001/XMLSchema#base64Binary> ] .`;

const SESSION = `
local home = os.getenv ("HOME")
local function insert () return Session:master_out ():nth_plugin (0):to_insert () end
local function set (label, value)
  local plugin = insert ():plugin (0)
  for n = 0, plugin:parameter_count () - 1 do
    local port = plugin:nth_parameter (n, true)
    if plugin:parameter_label (port) == label then assert (ARDOUR.LuaAPI.set_plugin_insert_param (insert (), n, value)) end
  end
  ARDOUR.LuaAPI.usleep (500000)
end
local function load (label)
  local plugin = insert ():plugin (0)
  assert (plugin:load_preset (plugin:preset_by_label (label)))
end
local function save (name)
  ARDOUR.LuaAPI.usleep (500000)
  Session:save_state ("", false, false, false, false, false)
  os.execute ('cp "$(ls -t "$HOME"/song/plugins/*/state*/state.ttl | head -1)" "$HOME/' .. name .. '.ttl"')
end

assert (create_session (home .. "/song", "song", 48000))
Session:master_out ():add_processor_by_index (
  ARDOUR.LuaAPI.new_plugin (Session, "urn:bantam:stereo", ARDOUR.PluginType.LV2, ""), 0, nil, true)
set ("Correction On", 1)
save ("new")
load ("Old")
save ("loaded")
collectgarbage ()
close_session ()

assert (load_session (home .. "/song", "song"))
set ("Output Gain", -1)
save ("reopened")
set ("Bass Level", 0)
set ("Bass Level", 1)
save ("moved")
collectgarbage ()
close_session ()`;

it('keeps its values over the later ports, also when it is saved again, until a port moves', () => {
  const home = newFolder();
  for (const folder of ['.lv2/mine.lv2', '.config', '.cache']) mkdirSync(join(home, folder), { recursive: true });
  symlinkSync(LV2_BUNDLE, join(home, '.lv2/bantam.lv2'));
  writeFileSync(join(home, '.lv2/mine.lv2/manifest.ttl'), OLD_PRESET);
  runLua(userIn(home), SESSION);
  const saved = (name) =>
    decodeState(Buffer.from(/"(Qk5UT[^"]*)"/.exec(readFileSync(join(home, `${name}.ttl`), 'utf8'))[1], 'base64'))
      .parameters;

  const old = { ...VERSION_1_PARAMETERS, 'correction.on': false };
  expect(saved('new')).toMatchObject({ 'bass.level': 'adaptive', 'correction.on': true });
  expect(saved('loaded')).toMatchObject(old);
  expect(saved('reopened')).toMatchObject({ ...old, 'output.gain': -1 });
  expect(saved('moved')).toMatchObject({ ...old, 'bass.level': 'adaptive' });
});
