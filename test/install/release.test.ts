// The release archive, as a musician meets it: unpacked in an empty folder, with an empty home and no Node.
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { factoryVstPresets } from '../../plugin/vstpreset.ts';
import { FACTORY_PRESETS } from '../../presets/factory.ts';
import { inRoot } from '../../scripts/build/paths.ts';
import { enginesOf } from '../host/system.ts';
import { userIn } from '../lv2/hosts.ts';
import { runLua, scanInArdour } from '../native/ardour.ts';
import { differenceDb, expected, music, startHost } from '../native/hosts.ts';
import { scratchFolders } from '../support/scratch.ts';
import { expectToRender, run, runOk, verdicts } from './ways.ts';

const newFolder = scratchFolders();
const tools = newFolder();
let archive, release;

function unpack() {
  const folder = join(newFolder(), 'Hämtade filer');
  mkdirSync(folder);
  runOk(['tar', '-xf', archive], { cwd: folder });
  return join(folder, readdirSync(folder)[0]);
}

function newUser() {
  const home = join(newFolder(), 'Åsa Lind');
  mkdirSync(home);
  const options = { cwd: home, env: userIn(home, { PATH: tools }) };
  const inHome = (...parts) => join(home, ...parts);
  const releases = () => readdirSync(inHome('.local/share/bantam/releases'));
  return { options, inHome, releases, command: inHome('.local/bin/bantam') };
}

beforeAll(() => {
  for (const tool of ['dirname', 'readlink']) symlinkSync(`/usr/bin/${tool}`, join(tools, tool));
  archive = runOk([process.execPath, inRoot('scripts/package.ts'), newFolder()]).trim();
  release = unpack();
});

it('holds one runtime, the presets, the source, and the licences of what it bundles', () => {
  const files = runOk(['find', '.', '-type', 'f', '-printf', '%f\n'], { cwd: release }).split('\n');
  for (const name of ['node', 'bridge.node', 'Bantam.so', 'bantam.so', 'LICENSE', 'INSTALL.md', 'source.tar.gz'])
    expect(files.filter((file) => file === name)).toEqual([name]);
  expect(readdirSync(join(release, 'presets'))).toHaveLength(2 * FACTORY_PRESETS.length);
  const licences = readFileSync(join(release, 'THIRD-PARTY-LICENCES.txt'), 'utf8');
  const owed = ['Node.js is licensed', 'SIL OPEN FONT', 'KEMAR', 'Niels Lohmann', 'GNU GENERAL PUBLIC', 'GNU LESSER'];
  for (const words of [...owed, '\npreact ', '\nws ', '\ncommander ', '\nlibflacjs ', '\nnode-addon-api '])
    expect(licences.includes(words), words).toBe(true);
});

it('installs, works with the download gone, and uninstalls all but the presets', () => {
  const { options, inHome, command } = newUser();
  const download = unpack();
  expect(verdicts([join(download, 'bantam')], options)).toMatchObject({ VST3: 'fault', LV2: 'fault' });
  runOk([join(download, 'bantam'), 'install'], options);
  rmSync(download, { recursive: true });
  expect(verdicts([command], options)).toMatchObject({ VST3: 'ok', LV2: 'ok', Editor: 'ok', Sandbox: 'ok' });
  expect(runOk(['/usr/bin/lv2ls'], options)).toMatch('urn:bantam:mono\nurn:bantam:stereo');
  expectToRender([command], { ...options, cwd: newFolder() });

  runOk([command, 'preset', 'save', 'Mine'], options);
  runOk([command, 'uninstall'], options);
  const left = runOk(['find', '.', '!', '-type', 'd', '!', '-name', '*.log'], { cwd: inHome() });
  expect(left).toBe('./.config/bantam/presets/Mine.json\n');
});

it('leaves a host that has the plugin open on its own release, through an update and an uninstall', async () => {
  const { options, inHome, releases, command } = newUser();
  runOk([join(release, 'bantam'), 'install'], options);
  const [first] = releases();
  runOk([join(release, 'bantam'), 'install'], options);
  expect(releases()).toEqual([first]);
  const host = await startHost({ bundle: inHome('.vst3/Bantam.vst3') });
  const plugin = await host.open(undefined, { offline: true });

  // The next release's engine is of no use to the old shim.
  const next = unpack();
  writeFileSync(join(next, 'plugins/runtime/engine.mjs'), 'process.exit(1)');
  expect(runOk([join(next, 'bantam'), 'install'], options)).toMatch(`${first} open`);
  expect(realpathSync(inHome('.vst3/Bantam.vst3'))).not.toMatch(first);
  process.kill(enginesOf(host)[0], 'SIGKILL');
  const sound = music(0.3);
  for (const instance of [plugin, await host.open(undefined, { offline: true })])
    expect(differenceDb((await instance.play(sound)).output, expected(sound))).toBeLessThan(-120);

  runOk([command, 'uninstall'], options);
  expect(releases()).toEqual([first]);
  await host.close();
  runOk([join(release, 'bantam'), 'uninstall'], options);
  expect(existsSync(inHome('.local/share/bantam'))).toBe(false);
});

it('the doctor names damage, a missing web view and a sandbox, and a new install mends the damage', () => {
  const { options, inHome, releases, command } = newUser();
  runOk([join(release, 'bantam'), 'install'], options);
  const runtime = inHome('.lv2/bantam.lv2/runtime');
  appendFileSync(join(runtime, 'audio.cjs'), '\n)');
  const window = readFileSync(join(runtime, 'bantam-window'), 'latin1');
  writeFileSync(join(runtime, 'bantam-window'), window.replace('libwebkit2gtk-4.1', 'libwebkit2gtk-0.0'), 'latin1');
  mkdirSync(inHome('.var/app/org.ardour.Ardour'), { recursive: true });
  const { status, stdout } = run([command, 'doctor'], options);
  expect(status).toBe(1);
  expect(stdout).toMatch(/fault +VST3 .*does not work.*\n +Run `bantam install`.*\nfault +LV2/);
  expect(stdout).toMatch(/warning +Editor .*libwebkit2gtk-0.0.*\n +Install WebKitGTK/);
  expect(stdout).toMatch(/flatpak override --user .* org.ardour.Ardour/);
  runOk([join(release, 'bantam'), 'install'], options);
  expect(releases()).toHaveLength(1);
  expect(verdicts([command], options)).toMatchObject({ VST3: 'ok', LV2: 'ok', Editor: 'ok' });
});

it('needs the glibc that INSTALL.md names, and no newer one', () => {
  const names = ['*.so', '*.node', 'node', 'bantam-*'].flatMap((name) => ['-o', '-name', name]).slice(1);
  const binaries = runOk(['find', '.', '-type', 'f', '(', ...names, ')'], { cwd: release })
    .trim()
    .split('\n');
  const versions = runOk(['objdump', '-p', ...binaries], { cwd: release }).matchAll(/GLIBC_2\.(\d+)/g);
  const newest = Math.max(...[...versions].map(([, minor]) => Number(minor)));
  expect(readFileSync(join(release, 'INSTALL.md'), 'utf8')).toContain(`glibc 2.${newest} or later`);
});

it("gives Ardour the factory presets, and never touches the user's own beside them", () => {
  const { options, inHome } = newUser();
  const mine = inHome('.vst3/presets/Bantam/Bantam/Flat.vstpreset');
  mkdirSync(dirname(mine), { recursive: true });
  writeFileSync(mine, 'mine');
  runOk([join(release, 'bantam'), 'install'], options);
  const script = `
    assert (create_session (os.getenv ("HOME") .. "/song", "song", 48000))
    local plugin = ARDOUR.LuaAPI.new_plugin (Session, "Bantam", ARDOUR.PluginType.VST3, ""):to_insert ():plugin (0)
    for _, name in ipairs {${factoryVstPresets().map(([name]) => JSON.stringify(basename(name, '.vstpreset')))}} do
      local preset = plugin:preset_by_label (name)
      if preset and (name == "Flat" or plugin:load_preset (preset)) then print ("listed") end
    end
    plugin = nil
    collectgarbage ()
    close_session ()`;
  const { env } = scanInArdour(inHome(), inHome('.vst3/Bantam.vst3'));
  expect(runLua(env, script).match(/^listed/gm)).toHaveLength(FACTORY_PRESETS.length);
  runOk([join(release, 'bantam'), 'uninstall'], options);
  expect([readdirSync(dirname(mine)), readFileSync(mine, 'utf8')]).toEqual([['Flat.vstpreset'], 'mine']);
});

it("replaces a bundle that was copied by hand, and never touches another's command", () => {
  const { options, inHome, command } = newUser();
  for (const folder of ['.vst3/Bantam.vst3/Contents', '.local/bin']) mkdirSync(inHome(folder), { recursive: true });
  writeFileSync(command, 'mine');
  runOk([join(release, 'bantam'), 'install'], options);
  expect(readdirSync(inHome('.vst3'))).toEqual(['Bantam.vst3', 'presets']);
  expect(existsSync(inHome('.vst3/Bantam.vst3/Contents/x86_64-linux/Bantam.so'))).toBe(true);
  runOk([join(release, 'bantam'), 'uninstall'], options);
  expect(readFileSync(command, 'utf8')).toBe('mine');
});
