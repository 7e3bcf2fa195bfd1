import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { TrackInfo } from '../../protocol/studio.ts';
import type { Span } from './deck.ts';
import type { Outline } from './outline.ts';
import type { TrackPlayer } from './player.ts';

const SHORTEST_LOOP_SECONDS = 0.1;
/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
const STEP_SECONDS = 5;

export const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

function shape(outline: Outline, level: 'peak' | 'rms'): string {
  const edge = (sign: number): string[] =>
    outline.map((column, x) => `${x},${(sign * Math.max(0.01, column[level])).toFixed(3)}`);
  return [...edge(1), ...edge(-1).reverse()].join(' ');
}

/** The track's picture. A click or an arrow key jumps; a drag, or I and O, set the loop. */
export function Waveform({ player, track }: { player: TrackPlayer; track: TrackInfo }): VNode {
  const frame = useSignal(0);
  const drag = useSignal<{ x: number; from: number; span?: Span } | undefined>(undefined);
  const outline = player.outline.value;
  const shapes = useMemo(() => [shape(outline, 'peak'), shape(outline, 'rms')], [outline]);
  useEffect(() => {
    const timer = setInterval(() => (frame.value = player.frame), 40);
    return () => clearInterval(timer);
  }, [player]);

  const held = (at: number): number => Math.round(Math.min(track.frames - 1, Math.max(0, at)));
  const percent = (at: number): string => `${(100 * at) / track.frames}%`;
  function frameAt({ clientX, currentTarget }: PointerEvent): number {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    return held((track.frames * (clientX - left)) / width);
  }
  function loopOver(span: Span): void {
    if (span.end - span.start >= SHORTEST_LOOP_SECONDS * track.rateHz) player.setLoop(span);
  }
  function onPointerMove(event: PointerEvent): void {
    const start = drag.value;
    if (!start || (!start.span && Math.abs(event.clientX - start.x) < DRAG_PIXELS)) return;
    const to = frameAt(event);
    drag.value = { ...start, span: { start: Math.min(start.from, to), end: Math.max(start.from, to) } };
  }
  function onPointerUp(): void {
    if (drag.value?.span) loopOver(drag.value.span);
    else if (drag.value) player.seek(drag.value.from);
    drag.value = undefined;
  }
  function onKeyDown(event: KeyboardEvent): void {
    const loop = player.loop.value ?? { start: 0, end: track.frames };
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => player.seek(held(player.frame - STEP_SECONDS * track.rateHz)),
      ArrowRight: () => player.seek(held(player.frame + STEP_SECONDS * track.rateHz)),
      Home: () => player.seek(loop.start),
      i: () => loopOver({ ...loop, start: player.frame }),
      o: () => loopOver({ ...loop, end: player.frame }),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  const span = drag.value?.span ?? player.loop.value;
  const time = `${clock(frame.value / track.rateHz)} / ${clock(track.frames / track.rateHz)}`;
  return (
    <div
      class="waveform"
      role="slider"
      tabIndex={0}
      aria-label="Position. I and O set the start and the end of the loop"
      aria-valuemin={0}
      aria-valuemax={Math.ceil(track.frames / track.rateHz)}
      aria-valuenow={Math.floor(frame.value / track.rateHz)}
      aria-valuetext={time}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.value = { x: event.clientX, from: frameAt(event) };
      }}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerUp}
      onPointerCancel={() => (drag.value = undefined)}
      onKeyDown={onKeyDown}
    >
      <svg viewBox={`0 -1 ${outline.length - 1} 2`} preserveAspectRatio="none" aria-hidden="true">
        <polygon class="peak" points={shapes[0]} />
        <polygon class="rms" points={shapes[1]} />
      </svg>
      {span && <div class="loop" style={{ left: percent(span.start), width: percent(span.end - span.start) }} />}
      <div class="playhead" style={{ left: percent(frame.value) }} />
      <span class="time">{time}</span>
      {!span && <span class="hint">Drag to loop a passage</span>}
    </div>
  );
}
