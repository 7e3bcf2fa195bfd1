// The audio thread of the engine. It never returns to its event loop: it sleeps in the addon between requests.
import { createRequire } from 'node:module';
import { workerData } from 'node:worker_threads';
import { Tap } from '../../dsp/analysis/tap.ts';
import { Chain } from '../../dsp/chain/chain.ts';
import { SLOT_COUNT } from '../../dsp/parameters/settings.ts';
import { COMMAND, viewExchange } from './exchange.ts';
import { Player } from './player.ts';
import { warmUp } from './warm-up.ts';

export interface WorkerData {
  /** Names the shared memory to the addon. */
  readonly key: string;
  readonly tap: SharedArrayBuffer;
}

/** native/addon/addon.cpp */
interface Addon {
  open(key: string): ArrayBuffer;
  /** Answers the last request, and sleeps until the next is in the exchange. */
  next(): void;
}

const { key, tap } = workerData as WorkerData;
const addon = createRequire(import.meta.url)('./bridge.node') as Addon;
const exchange = viewExchange(addon.open(key));

function prepare(): Player {
  const chain = new Chain({ rateHz: exchange.rateHz[0], channels: exchange.channels[0] });
  chain.observe(new Tap(tap, chain.format));
  const player = new Player(chain, exchange);
  warmUp(player, exchange.changeValues.slice(0, SLOT_COUNT));
  return player;
}

let player: Player | undefined;
for (;;) {
  addon.next();
  if (exchange.command[0] === COMMAND.prepare) player = prepare();
  else player?.play();
}
