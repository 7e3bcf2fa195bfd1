// Each release goes whole into a new folder, and links in the user's folders are then turned to it. A shim resolves
// those links as it loads, so a host that has the old release open keeps using the old one's files.
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { explain } from '../../codecs/node/errors.ts';
import { packageRoot } from '../../codecs/node/paths.ts';
import {
  FORMATS,
  installedBundle,
  installedCommand,
  LAUNCHER,
  PLUGINS_FOLDER,
  releasesFolder,
  requireLinux,
} from './layout.ts';
import { contentsOf, isRelease, RUNTIME, writeRelease } from './release.ts';
import { VST3_PRESETS, vst3PresetFolder } from './vst3-presets.ts';

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const isPresent = (path: string): boolean => attempt(() => lstatSync(path)) !== undefined;
const isOurLink = (path: string): boolean => attempt(() => readlinkSync(path))?.includes('/bantam/releases/') ?? false;
const releases = (): string[] =>
  (attempt(() => readdirSync(releasesFolder())) ?? []).map((name) => join(releasesFolder(), name));

/** A host that looks at any moment finds the old target or the new one. */
function turnLink(link: string, target: string): void {
  const [fresh, old] = ['new', 'old'].map((age) => join(dirname(link), `.bantam-${process.pid}.${age}`));
  symlinkSync(target, fresh);
  // A bundle that was copied by hand is a folder, which a link cannot be renamed over.
  if (attempt(() => lstatSync(link).isDirectory())) renameSync(link, old);
  renameSync(fresh, link);
  rmSync(old, { recursive: true, force: true });
}

/** Removes every release but `kept` that no other process has loaded. Gives a line for each that must stay. */
function removeUnused(kept?: string): string[] {
  const unwanted = releases().filter((release) => release !== kept);
  const others = unwanted.length === 0 ? [] : readdirSync('/proc').filter((pid) => +pid && +pid !== process.pid);
  const maps = others.map((pid) => attempt(() => readFileSync(`/proc/${pid}/maps`, 'utf8')) ?? '');
  return unwanted.flatMap((release) => {
    const folder = `${realpathSync(release)}/`;
    const user = others.find((_, n) => maps[n].includes(folder));
    if (!user) rmSync(release, { recursive: true, force: true });
    const name = user && (attempt(() => readFileSync(`/proc/${user}/comm`, 'utf8').trim()) ?? 'A program');
    return name ? [`${name} still has ${release} open. It stays until the next install or uninstall.`] : [];
  });
}

function provideRelease(): string {
  const contents = contentsOf(packageRoot);
  const present = releases().find((release) => isRelease(contents, release));
  if (present) return present;
  const release = join(releasesFolder(), `${manifest.version}-${Date.now().toString(36)}`);
  try {
    writeRelease(contents, release);
  } catch (error) {
    attempt(() => rmSync(release, { recursive: true, force: true }));
    throw explain(error, `cannot install into ${releasesFolder()}`);
  }
  return release;
}

function linkCommand(release: string): string {
  const command = installedCommand();
  if (isPresent(command) && !isOurLink(command)) return `${command} is there already, and was left alone.`;
  mkdirSync(dirname(command), { recursive: true });
  turnLink(command, join(release, LAUNCHER));
  const found = (process.env.PATH ?? '').split(delimiter).includes(dirname(command));
  return `Command: ${command}${found ? '' : ' (its folder is not on your PATH)'}`;
}

function unlinkPresets(): void {
  const files = (attempt(() => readdirSync(vst3PresetFolder())) ?? []).map((name) => join(vst3PresetFolder(), name));
  for (const link of files.filter(isOurLink)) rmSync(link);
}

/** A preset that the user has saved under a factory preset's name stays. */
function linkPresets(release: string): string {
  const [from, to] = [join(release, RUNTIME, VST3_PRESETS), vst3PresetFolder()];
  unlinkPresets();
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) if (!isPresent(join(to, name))) symlinkSync(join(from, name), join(to, name));
  return `VST3 presets: ${to}`;
}

/** Installs this copy of Bantam for the user. Gives the lines to print. */
export function install(): string[] {
  requireLinux();
  const release = provideRelease();
  for (const format of FORMATS) mkdirSync(dirname(installedBundle(format)), { recursive: true });
  for (const format of FORMATS) turnLink(installedBundle(format), join(release, PLUGINS_FOLDER, format.bundle));
  return [
    `Bantam ${manifest.version} is installed. Let your DAW scan for plugins.`,
    ...FORMATS.map((format) => `${format.name}: ${installedBundle(format)}`),
    linkPresets(release),
    linkCommand(release),
    ...removeUnused(release),
  ];
}

/** Removes what `install` made, and nothing else. Gives the lines to print. */
export function uninstall(): string[] {
  requireLinux();
  const found = [...FORMATS.map(installedBundle), installedCommand()].filter(isPresent);
  const lines = found.map((path) => {
    if (!isOurLink(path)) return `Left ${path}, which \`bantam install\` did not put there.`;
    rmSync(path);
    return `Removed ${path}`;
  });
  unlinkPresets();
  if (found.length + releases().length === 0) return ['Bantam is not installed for this user.'];
  lines.push(...removeUnused());
  // These fail, as they should, while anything is left inside.
  for (const folder of [releasesFolder(), vst3PresetFolder()].flatMap((inner) => [inner, dirname(inner)]))
    attempt(() => rmdirSync(folder));
  return [...lines, 'Your presets are untouched.'];
}
