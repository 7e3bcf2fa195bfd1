import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { FORMATS, installedBundle, releasesFolder, requireLinux, type PluginFormat } from './layout.ts';

export interface Finding {
  readonly subject: string;
  /** With a `warning`, the plugin still plays. */
  readonly verdict: 'ok' | 'warning' | 'fault';
  readonly text: string;
  readonly remedy?: string;
}

const RATE_HZ = 48000;
/** A note that the preset `default` replaces by its harmonics. */
const [NOTE_HZ, NOTE_PEAK] = [100, 0.25];
const MIN_HARMONICS_DB = -30;
const PROBE = 'bantam-probe';
const REINSTALL = 'Run `bantam install` from a freshly unpacked release.';
const DAW_NAMES = /ardour|audacity|bitwig|carla|lmms|qtractor|reaper|zrythm|studioone|obsproject|obs-studio/i;

const runtimeOf = (format: PluginFormat): string => join(installedBundle(format), format.runtime);

/** The strongest of the note's second to sixth harmonics, relative to the note that went in. */
function harmonicsDb(samples: Float32Array): number {
  const amplitudes = [2, 3, 4, 5, 6].map((harmonic) => {
    const step = (2 * Math.PI * harmonic * NOTE_HZ) / RATE_HZ;
    const parts = [Math.cos, Math.sin].map((wave) => samples.reduce((sum, x, n) => sum + x * wave(step * n), 0));
    return (2 * Math.hypot(...parts)) / samples.length;
  });
  return 20 * Math.log10(Math.max(...amplitudes) / NOTE_PEAK);
}

function failureOf({ error, signal, stderr }: SpawnSyncReturns<Buffer>): string {
  const said = [...new Set(String(stderr ?? '').match(/\S.*/g))].slice(0, 4).join('; ');
  return said || (error?.message ?? (signal ? `it ended with ${signal}` : 'it makes no harmonics'));
}

function remedyFor(failure: string): string {
  if (/GLIBC/.test(failure)) return 'This system is older than the release needs. Build Bantam here with `npm start`.';
  if (/EACCES|denied|not permitted/i.test(failure)) return `${REINSTALL} Its disk must not be mounted noexec.`;
  return REINSTALL;
}

function checkSound(format: PluginFormat): Finding {
  const [subject, bundle] = [format.name, installedBundle(format)];
  const fault = (text: string, remedy: string): Finding => ({ subject, verdict: 'fault', text, remedy });
  if (!existsSync(bundle)) return fault(`${bundle} is not installed.`, 'Run `bantam install`.');
  const lacking = ['node', PROBE].find((name) => !existsSync(join(runtimeOf(format), name)));
  if (lacking) return fault(`${join(runtimeOf(format), lacking)} is missing.`, REINSTALL);

  const step = (2 * Math.PI * NOTE_HZ) / RATE_HZ;
  const input = new Float32Array(RATE_HZ).map((_, n) => NOTE_PEAK * Math.sin(step * n));
  const words = [subject.toLowerCase(), join(bundle, format.module), String(RATE_HZ)];
  const run = spawnSync(join(runtimeOf(format), PROBE), words, { input, timeout: 60_000 });
  const whole = run.status === 0 && run.stdout.length === input.byteLength;
  const levelDb = whole ? harmonicsDb(new Float32Array(Uint8Array.from(run.stdout).buffer).subarray(RATE_HZ / 2)) : NaN;
  if (!(levelDb > MIN_HARMONICS_DB)) {
    const failure = failureOf(run);
    return fault(`${bundle} does not work: ${failure}`, remedyFor(failure));
  }
  const text = `${bundle} plays: a ${NOTE_HZ} Hz note gets harmonics at ${levelDb.toFixed(1)} dB.`;
  return { subject, verdict: 'ok', text };
}

function checkWebView(runtime: string): Finding {
  const [subject, program] = ['Editor', join(runtime, 'bantam-window')];
  // With no argument it ends at once, unless the loader has ended it first with 127.
  const { status, stderr, error } = spawnSync(program, { encoding: 'utf8', timeout: 60_000 });
  if (!error && status !== 127) return { subject, verdict: 'ok', text: 'The web view and its libraries load.' };
  const cause = error ? `${program} does not start` : stderr.trim().replace(/^.*?: /, '');
  return {
    subject,
    verdict: 'warning',
    text: `The editor will open in your browser, not in the DAW: ${cause}.`,
    remedy: error
      ? REINSTALL
      : 'Install WebKitGTK 4.1: libwebkit2gtk-4.1-0 on Debian and Ubuntu, webkit2gtk4.1 on Fedora, webkit2gtk-4.1 on Arch.',
  };
}

function checkPriority(runtime: string): Finding {
  const subject = 'Priority';
  if (spawnSync(join(runtime, PROBE), ['priority']).status === 0)
    return { subject, verdict: 'ok', text: 'The engine may take real-time priority.' };
  return {
    subject,
    verdict: 'warning',
    text: 'The engine may not take real-time priority, so small buffers can drop out while the machine is busy.',
    remedy:
      'As root, put the line "@audio - rtprio 95" in /etc/security/limits.d/audio.conf and add your user to the group audio. Then log in again.',
  };
}

function checkSandboxes(): Finding[] {
  const daws = (folder: string): string[] =>
    (existsSync(folder) ? readdirSync(folder) : []).filter((name) => DAW_NAMES.test(name));
  const warning = (text: string, remedy: string): Finding => ({ subject: 'Sandbox', verdict: 'warning', text, remedy });
  const needed = ['~/.vst3', '~/.lv2', releasesFolder()].map((folder) => `--filesystem="${folder}:ro"`).join(' ');
  // Each keeps a folder in the home of a user who has run it.
  const findings = [
    ...daws(join(homedir(), '.var/app')).map((id) =>
      warning(
        `${id} is a Flatpak. It may not see the plugins, and its editor may open in your browser.`,
        `Run: flatpak override --user ${needed} ${id}\nThen add ~/.vst3 to its plugin folders.`,
      ),
    ),
    ...daws(join(homedir(), 'snap')).map((name) =>
      warning(`${name} is a Snap, which cannot read hidden folders in your home.`, 'Use a build that is not a Snap.'),
    ),
  ];
  const none: Finding = { subject: 'Sandbox', verdict: 'ok', text: 'No DAW was found as a Flatpak or a Snap.' };
  return findings.length > 0 ? findings : [none];
}

export function examine(): Finding[] {
  requireLinux();
  const runtime = FORMATS.map(runtimeOf).find((folder) => existsSync(join(folder, PROBE)));
  return [
    ...FORMATS.map(checkSound),
    ...(runtime ? [checkWebView(runtime), checkPriority(runtime)] : []),
    ...checkSandboxes(),
  ];
}
