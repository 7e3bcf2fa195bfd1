import { listenGuarded, type GuardedServer } from './guard.ts';
import type { Instance } from './instance.ts';
import { staticFiles } from './static-files.ts';

/** Serves the built page in `uiFolder` for an instance, until it is closed. Import this only when an editor opens. */
export function openEditor(instance: Instance, uiFolder: string): Promise<GuardedServer> {
  void instance;
  return listenGuarded({ request: staticFiles(uiFolder) });
}
