import { Host } from '../host/host.ts';

/** Restores a `State` or its bytes in a new host, and renders a sound with changes. Gives the state after that, too. */
export async function restoreAndPlay({ state, sound, changes = [] }) {
  const host = await Host.start();
  try {
    const plugin = await host.open(state, { offline: true, bits: 64 });
    const { output } = await plugin.play(sound, { blocks: [480, 64, 1111], changes });
    return { output, state: await plugin.stateBytes() };
  } finally {
    await host.close();
  }
}
