// The audio thread of the engine. It never returns to its event loop: it sleeps in the addon between requests.
import { createRequire } from 'node:module';
import { workerData } from 'node:worker_threads';
import { Tap } from '../../dsp/analysis/tap.ts';
import { Chain } from '../../dsp/chain/chain.ts';
import { compileAhead, compileByDefault, type CompilerChoice } from '../compiler.ts';
import { ChainRunner } from './chain-runner.ts';
import { COMMAND, fingerprint, viewExchange } from './exchange.ts';
import { collectGarbage, rehearse } from './warm-up.ts';

export interface WorkerData {
  /** Names the shared memory to the addon. */
  readonly key: string;
  readonly shimFingerprint: string;
  readonly tap: SharedArrayBuffer;
  readonly compiler: CompilerChoice;
}

/** native/addon/addon.cpp */
interface Addon {
  open(key: string): ArrayBuffer;
  /** Answers the last request, and sleeps until the next is in the exchange. */
  next(): void;
  /** Gives the system back the memory that is free, of which compiling leaves much. */
  trim(): void;
}

const { key, shimFingerprint, tap, compiler } = workerData as WorkerData;
if (shimFingerprint !== fingerprint())
  throw new Error('this engine is of another version than the plugin: restart the host');
const addon = createRequire(__filename)('./bridge.node') as Addon;
const exchange = viewExchange(addon.open(key));

let runner: ChainRunner | undefined;

function prepare(warmUp: boolean): void {
  exchange.warmingUp[0] = Number(warmUp);
  (warmUp ? compileAhead : compileByDefault)(compiler);
  const chain = new Chain({ rateHz: exchange.rateHz[0], channels: exchange.channels[0] });
  chain.observe(new Tap(tap, chain.format));
  runner = new ChainRunner(chain, exchange);
  if (warmUp) {
    collectGarbage();
    rehearse(runner);
  }
  exchange.warmingUp[0] = 0;
  addon.trim();
}

/** A function of its own, or V8 would compile the whole bundle's top level with it, between two blocks. */
function serve(): void {
  for (;;) {
    addon.next();
    const command = exchange.command[0];
    if (command === COMMAND.prepare || command === COMMAND.prepareCold) prepare(command === COMMAND.prepare);
    else runner?.play();
  }
}

serve();
