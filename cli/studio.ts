import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { basename, resolve } from 'node:path';
import { UserError } from '../codecs/errors.ts';
import { temporaryPath } from '../codecs/node/temporary.ts';
import { writeAudio } from '../codecs/node/write.ts';
import { resolvePreset } from '../presets/library.ts';
import { serveStudio, type ServerOptions } from '../studio/server.ts';
import { Tracks, type Renderer } from '../studio/tracks.ts';
import { DEMO_RATE_HZ, demoMusic } from './demo/music.ts';
import { attempt } from './render/run.ts';
import { printWarning } from './terminal.ts';

export interface StudioOptions extends ServerOptions {
  readonly preset: string;
  readonly open: boolean;
}

async function addDemo(tracks: Tracks): Promise<void> {
  const path = temporaryPath(tmpdir());
  await writeAudio(path, { rateHz: DEMO_RATE_HZ, channels: 2, sampleFormat: 's24' }, [demoMusic()]);
  await tracks.add(path, 'Bantam demo.wav');
}

const renderTrack: Renderer = async (job) => {
  const outcome = await attempt({ ...job, force: false, makeFolder: false, survey: false }, () => undefined);
  if ('error' in outcome) throw new UserError(outcome.error);
  return outcome.warnings;
};

function openBrowser(url: string): void {
  const opener = { win32: 'explorer', darwin: 'open' }[process.platform as string] ?? 'xdg-open';
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => printWarning(`${opener} is missing: open the address in your browser yourself`))
    .unref();
}

/** Serves the studio until the process is stopped, and gives its address. */
export async function runStudio(files: readonly string[], options: StudioOptions): Promise<string> {
  const preset = resolvePreset(options.preset);
  const tracks = new Tracks(renderTrack);
  for (const file of files) await tracks.add(resolve(file), basename(file));
  if (files.length === 0) await addDemo(tracks);
  const url = await serveStudio(preset, tracks, options);
  console.log(`The studio is at ${url}\nPress Ctrl-C to stop it.`);
  if (options.open) openBrowser(url);
  return url;
}
