import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { packageRoot } from '../codecs/node/paths.ts';
import { listenGuarded } from '../plugin/editor/guard.ts';
import { editorSockets } from '../plugin/editor/server.ts';
import { staticFiles } from '../plugin/editor/static-files.ts';
import type { Preset } from '../presets/format.ts';
import { studioInstance } from './instance.ts';
import { studioRequests } from './routes.ts';
import { Tests } from './tests.ts';
import type { Tracks } from './tracks.ts';

/** Serves the studio until the process ends, and gives its address. */
export async function serveStudio(preset: Preset, tracks: Tracks, resultsFolder?: string): Promise<string> {
  const tests = new Tests(resolve(resultsFolder ?? join(envPaths('bantam', { suffix: '' }).data, 'listening')), tracks);
  const request = studioRequests(tracks, tests, staticFiles(join(packageRoot, 'dist/studio')));
  const { url } = await listenGuarded({ request, upgrade: editorSockets(studioInstance(preset)) });
  return url;
}
