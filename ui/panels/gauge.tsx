import type { VNode } from 'preact';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import { tip } from '../controls/tooltip.tsx';
import { useEditor } from '../model/editor.ts';
import { Figure } from '../picture/figure.tsx';
import { boxOf, colourOf, useForeground } from '../picture/foreground.ts';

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
  /** The bar's two ends, as parts of the rail. */
  const endsIn = (live: Frame | undefined): number[] => {
    const ends = [part(origin), part((live?.running ? read(live) : undefined) ?? origin)];
    return [Math.min(...ends), Math.max(...ends)];
  };
  const rail = useForeground<HTMLElement>(
    ({ children: [bar] }, live) => {
      const [from, to] = endsIn(live);
      (bar as HTMLElement).style.transform =
        `translateX(${(100 * from).toFixed(1)}%) scaleX(${(to - from).toFixed(3)})`;
    },
    (element, live) => {
      const box = boxOf(element);
      const [left, right] = endsIn(live).map((end) => box.left + end * (box.right - box.left));
      return [{ box: { ...box, left, right }, colour: colourOf(element.children[0]) }];
    },
  );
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
      <span class="value">
        <Figure>{value === undefined ? '–' : text(value)}</Figure>
      </span>
      <span ref={rail} class="rail">
        <i />
        {mark !== undefined && <b style={{ left: `${100 * part(mark)}%` }} />}
      </span>
    </div>
  );
}
