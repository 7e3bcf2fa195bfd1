// What the guide's steps share: the microphone's meter, and the way to stop a sweep.
import { Square } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Fault } from '../../presets/fault.tsx';
import { figureText } from '../../text.ts';
import type { Guide } from './guide.ts';
import type { Rig } from './rig.ts';

const FLOOR_DB = -70;

export function InputMeter({ rig }: { rig: Rig | undefined }): VNode {
  const db = Math.max(FLOOR_DB, rig?.peakDb.value ?? FLOOR_DB);
  return (
    <div class="input-meter">
      <span class="label">Microphone</span>
      <meter aria-label="Microphone level" min={FLOOR_DB} max={0} high={-1} optimum={-30} value={db} />
      <span class="value">{db > FLOOR_DB ? `${figureText(db, 0)} dBFS` : '–'}</span>
    </div>
  );
}

const Progress = ({ rig }: { rig: Rig | undefined }): VNode => (
  <progress aria-label="Progress" value={rig?.progress.value ?? 0} />
);

/** A step's fault and buttons. While a sweep plays, Stop takes their place and the focus. */
export function Footer({ guide, children }: { guide: Guide; children: ComponentChildren }): VNode {
  const playing = guide.playing.value;
  const row = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => row.current?.querySelector<HTMLElement>('.danger')?.focus(), [playing]);
  return (
    <>
      <Fault text={guide.fault.value} />
      <div ref={row} class="buttons" key={playing ? 'playing' : 'idle'}>
        {playing ? (
          <>
            <div class="playing">
              <span role="status">{playing}…</span>
              <Progress rig={guide.rig.value} />
            </div>
            <button class="button danger" onClick={() => guide.stop()}>
              <Square />
              Stop
            </button>
          </>
        ) : (
          children
        )}
      </div>
    </>
  );
}
