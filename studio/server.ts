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

export interface ServerOptions {
  /** The folder of listening tests. */
  readonly results?: string;
  /** For development: another build of the page, and the address that an open page already has. */
  readonly pageFolder?: string;
  readonly formerUrl?: string;
}

/** Serves the studio until the process ends, and gives its address. */
export async function serveStudio(preset: Preset, tracks: Tracks, options: ServerOptions): Promise<string> {
  const {
    results = join(envPaths('bantam', { suffix: '' }).data, 'listening'),
    pageFolder = join(packageRoot, 'dist/studio'),
  } = options;
  const request = studioRequests(tracks, new Tests(resolve(results), tracks), staticFiles(pageFolder));
  const { url } = await listenGuarded({ request, upgrade: editorSockets(studioInstance(preset)) }, options.formerUrl);
  return url;
}
