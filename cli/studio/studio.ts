import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { listenGuarded } from '../../plugin/editor/guard.ts';
import { editorSockets } from '../../plugin/editor/server.ts';
import { staticFiles } from '../../plugin/editor/static-files.ts';
import { resolvePreset } from '../../presets/library.ts';
import { writeAudio } from '../audio/write.ts';
import { DEMO_RATE_HZ, demoMusic } from '../demo/music.ts';
import { temporaryPath } from '../files/temporary.ts';
import { packageRoot } from '../paths.ts';
import { printWarning } from '../terminal.ts';
import { studioInstance } from './instance.ts';
import { studioRequests } from './routes.ts';
import { Tests } from './tests.ts';
import { Tracks } from './tracks.ts';

export interface StudioOptions {
  readonly preset: string;
  readonly results?: string;
  readonly open: boolean;
}

async function addDemo(tracks: Tracks): Promise<void> {
  const path = temporaryPath(tmpdir());
  await writeAudio(path, { rateHz: DEMO_RATE_HZ, channels: 2, sampleFormat: 's24' }, [demoMusic()]);
  await tracks.add(path, 'Bantam demo.wav');
}

function openBrowser(url: string): void {
  const opener = { win32: 'explorer', darwin: 'open' }[process.platform as string] ?? 'xdg-open';
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => printWarning(`${opener} is missing: open the address in your browser yourself`))
    .unref();
}

/** Serves the studio until the process is stopped. */
export async function runStudio(files: readonly string[], options: StudioOptions): Promise<void> {
  const instance = studioInstance(resolvePreset(options.preset));
  const tracks = new Tracks();
  for (const file of files) await tracks.add(resolve(file), basename(file));
  if (files.length === 0) await addDemo(tracks);
  const tests = new Tests(
    resolve(options.results ?? join(envPaths('bantam', { suffix: '' }).data, 'listening')),
    tracks,
  );
  const request = studioRequests(tracks, tests, staticFiles(join(packageRoot, 'dist/studio')));
  const { url } = await listenGuarded({ request, upgrade: editorSockets(instance) });
  console.log(`The studio is at ${url}\nPress Ctrl-C to stop it.`);
  if (options.open) openBrowser(url);
}
