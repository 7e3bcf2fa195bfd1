import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../../controls/dialog.tsx';
import type { TrackPlayer } from '../player.ts';
import { Work } from '../work.ts';
import { Overview } from './overview.tsx';
import { Setup } from './setup.tsx';
import { Trials } from './trial.tsx';

export function ListeningDialog({ player, onClose }: { player: TrackPlayer; onClose(): void }): VNode {
  const [work] = useState(() => new Work());
  const [view, show] = useState<'overview' | 'setup' | { listener: string }>('overview');
  const back = (): void => show('overview');
  return (
    <Dialog title="Blind test" class="blind" onClose={onClose}>
      <div class="dialog-body">
        {view === 'overview' && (
          <Overview work={work} onNew={() => show('setup')} onListen={(listener) => show({ listener })} />
        )}
        {view === 'setup' && <Setup player={player} work={work} onLeave={back} />}
        {typeof view === 'object' && <Trials path={view.listener} work={work} onLeave={back} />}
        <p class={work.busy.value ? 'work' : 'work failed'} role="status">
          {work.busy.value ? `${work.busy.value}…` : work.message.value}
        </p>
      </div>
    </Dialog>
  );
}
