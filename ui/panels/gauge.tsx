import type { VNode } from 'preact';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import { tip } from '../controls/tooltip.tsx';
import { useEditor } from '../model/editor.ts';
import { useLive } from '../picture/live.ts';

interface Props {
  name: string;
  help: string;
  min: number;
  max: number;
  /** Where the bar starts. */
  origin?: number;
  /** A value that gets a line. */
  mark?: number;
  /** Undefined while there is nothing to show. */
  read(frame: Frame): number | undefined;
  text(value: number): string;
  isAlarming?(value: number): boolean;
}

/** A named figure with a bar under it. */
export function Gauge({ name, help, min, max, origin = min, mark, read, text, isAlarming }: Props): VNode {
  const frame = useEditor().frames.slow.value;
  const value = frame?.running ? read(frame) : undefined;
  const held = (given: number): number => Math.min(max, Math.max(min, given));
  const part = (given: number): number => (held(given) - min) / (max - min);
  const bar = useLive<HTMLElement>(({ style }, live) => {
    const reach = part((live?.running ? read(live) : undefined) ?? origin) - part(origin);
    style.transform = `translateX(${100 * part(origin)}%) scaleX(${reach.toFixed(3)})`;
  }, 'halfRate');
  return (
    <div
      {...tip({ title: name, text: help })}
      class={value !== undefined && isAlarming?.(value) ? 'gauge alarming' : 'gauge'}
      role="meter"
      aria-label={name}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={Number(held(value ?? origin).toFixed(2))}
      aria-valuetext={value === undefined ? 'None' : text(value)}
    >
      <span class="label">{name}</span>
      <span class="value">{value === undefined ? '–' : text(value)}</span>
      <span class="rail">
        <i ref={bar} />
        {mark !== undefined && <b style={{ left: `${100 * part(mark)}%` }} />}
      </span>
    </div>
  );
}
