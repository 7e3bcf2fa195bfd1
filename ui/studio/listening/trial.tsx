import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { NextPair } from '../../../protocol/studio.ts';
import { get, getSound, post } from '../server.ts';
import type { Work } from '../work.ts';
import { PairPlayer, type Side } from './pair-player.ts';

const SIDES = ['a', 'b'] as const;

interface Props {
  /** The listener's path on the server. */
  path: string;
  work: Work;
  onLeave(): void;
}

/** One listener's pairs, one after another. */
export function Trials({ path, work, onLeave }: Props): VNode {
  const pair = useSignal<NextPair | undefined>(undefined);
  const playing = useSignal<Side | undefined>(undefined);
  const heard = useSignal<readonly Side[]>([]);
  const player = useRef<PairPlayer | undefined>(undefined);

  function hear(side: Side | undefined): void {
    if (!player.current) return;
    player.current.hear(side);
    playing.value = side;
    if (side) heard.value = [...heard.value, side];
  }

  function stop(): void {
    player.current?.close();
    player.current = playing.value = undefined;
    heard.value = [];
  }

  async function loadNext(): Promise<void> {
    const next = await get<NextPair>(path);
    if (next.track) {
      const { rateHz, channels } = next.track;
      const [a, b] = await Promise.all(SIDES.map((side) => getSound(`${path}/${next.place}/${side}`, channels)));
      player.current = new PairPlayer(rateHz, a, b);
    }
    pair.value = next;
  }

  function prefer(side: Side): void {
    work.run('Saving', async () => {
      await post(`${path}/${pair.value?.place}`, side);
      stop();
      await loadNext();
    });
  }

  useEffect(() => {
    const onKey = ({ key, ctrlKey, metaKey }: KeyboardEvent): void => {
      const side = SIDES.find((each) => each === key.toLowerCase());
      if (side && !ctrlKey && !metaKey) hear(side);
    };
    work.run('Preparing the passages', loadNext);
    addEventListener('keydown', onKey);
    return () => {
      removeEventListener('keydown', onKey);
      stop();
    };
  }, [path]);

  const { place = 0, pairs = 0, track } = pair.value ?? {};
  const busy = work.busy.value !== '';
  const ready = !busy && SIDES.every((side) => heard.value.includes(side));
  return (
    <>
      {pair.value && <progress max={pairs} value={place} aria-label="Pairs answered" />}
      {pair.value && !track && <h3>All {pairs} pairs are answered and saved. Thank you.</h3>}
      {track && (
        <>
          <h3>
            Pair {place + 1} of {pairs}: {track.name}
          </h3>
          <p>Switch as often as you like, also with the keys A and B. Once you have heard both, say which is better.</p>
          <div class="versions">
            {SIDES.map((side) => (
              <div key={side}>
                <button
                  class="hear"
                  aria-pressed={playing.value === side}
                  disabled={busy}
                  onClick={() => hear(playing.value === side ? undefined : side)}
                >
                  Play {side.toUpperCase()}
                </button>
                <button class="button" disabled={!ready} onClick={() => prefer(side)}>
                  {side.toUpperCase()} is better
                </button>
              </div>
            ))}
          </div>
        </>
      )}
      <div class="buttons">
        <button class="button" onClick={onLeave}>
          {track ? 'Stop for now' : 'Back to the tests'}
        </button>
      </div>
    </>
  );
}
