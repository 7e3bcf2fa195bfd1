// Where things lie in a release, and where a user's hosts look for them.
import envPaths from 'env-paths';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { UserError } from '../../codecs/errors.ts';

export const PLUGINS_FOLDER = 'plugins';
export const LAUNCHER = 'bantam';

/** `module` and `runtime` lie within the bundle, and `userFolder` within the home folder. */
export const FORMATS = [
  {
    name: 'VST3',
    bundle: 'Bantam.vst3',
    module: 'Contents/x86_64-linux/Bantam.so',
    runtime: 'Contents/Resources/runtime',
    userFolder: '.vst3',
  },
  { name: 'LV2', bundle: 'bantam.lv2', module: 'bantam.so', runtime: 'runtime', userFolder: '.lv2' },
] as const;
export type PluginFormat = (typeof FORMATS)[number];

/** Holds a folder for each installed release: the present one, and any that a host still has open. */
export const releasesFolder = (): string => join(envPaths('bantam', { suffix: '' }).data, 'releases');

export const installedBundle = ({ userFolder, bundle }: PluginFormat): string => join(homedir(), userFolder, bundle);
export const installedCommand = (): string => join(homedir(), '.local/bin', LAUNCHER);

export function requireLinux(): void {
  if (process.platform === 'linux' && process.arch === 'x64') return;
  const system = `${process.platform} on ${process.arch}`;
  throw new UserError(`this command manages the plugins on x86-64 Linux, and this is ${system}. See docs/install.md`);
}

export const isRuntimeProgram = (path: string): boolean => /^(node|bantam-[a-z]+)$/.test(basename(path));
