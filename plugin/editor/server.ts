import { Analyser, POLL_INTERVAL_MS } from '../../dsp/analysis/analyser.ts';
import { listenGuarded, type GuardedServer, type Handlers } from './guard.ts';
import type { Instance } from './instance.ts';
import { Session } from './session.ts';
import { pageSockets, type Conversation } from './socket.ts';
import { staticFiles } from './static-files.ts';

/** Serves the built page in `uiFolder` for an instance, until it is closed. Import this only when an editor opens. */
export const openEditor = (instance: Instance, uiFolder: string): Promise<GuardedServer> =>
  listenGuarded({ request: staticFiles(uiFolder), upgrade: editorSockets(instance) });

/** Connects each page that asks to the instance. */
export function editorSockets(instance: Instance): Handlers['upgrade'] {
  // The pages share one analysis, which runs from the first one's arrival until the last one has left.
  let analysis: { analyser: Analyser; timer: NodeJS.Timeout; pages: number } | undefined;

  function startAnalysis(): NonNullable<typeof analysis> {
    const analyser = new Analyser(instance.tap);
    return { analyser, timer: setInterval(() => analyser.poll(), POLL_INTERVAL_MS), pages: 0 };
  }

  return pageSockets((send): Conversation => {
    const shared = (analysis ??= startAnalysis());
    const session = new Session(instance, shared.analyser, send);
    shared.pages++;
    return {
      receive: (message) => session.receive(message),
      close() {
        session.close();
        if (--shared.pages > 0) return;
        clearInterval(shared.timer);
        shared.analyser.close();
        analysis = undefined;
      },
    };
  });
}
