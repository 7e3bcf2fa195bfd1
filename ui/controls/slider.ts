// What every continuous control does with the pointer, the wheel and the keys, whatever it looks like.
import type { HTMLAttributes } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { NumberParameter } from '../../dsp/parameters/parameter.ts';
import { fullName, type Known } from '../../dsp/parameters/table.ts';
import { fromNormalised, toNormalised } from '../../dsp/parameters/values.ts';
import { useEditor } from '../model/editor.ts';
import { valueText } from '../text.ts';
import { isNavigatingByKeyboard } from './keys.ts';

const FINE = 0.1;
/** As parts of the whole range. */
const KEY_STEP = 0.01;
const PAGE_STEP = 0.1;
const WHEEL_STEP = 0.02;
/** A wheel's notch is at least this many pixels in every browser; a touchpad sends less at a time. */
const NOTCH_PIXELS = 40;
/** Notches and keys that follow each other this closely are one gesture. */
const BURST_MS = 400;

export interface SliderOptions {
  readonly parameter: Known<NumberParameter>;
  readonly value: number;
  /** How far a drag of so many pixels to the right and upwards moves the value, as a part of its range. */
  travel(right: number, up: number): number;
  /** Runs within the gesture, before each change. */
  prepare?(): void;
  startTyping(): void;
}

/** The attributes of the control's element. */
export function useSlider({
  parameter,
  value,
  travel,
  prepare,
  startTyping,
}: SliderOptions): HTMLAttributes<HTMLDivElement> {
  const { values } = useEditor();
  const drag = useRef<{ x: number; y: number; position: number } | undefined>(undefined);
  const burst = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);
  const grain = 10 ** -parameter.decimals;
  const rounded = (exact: number): number => Number(exact.toFixed(parameter.decimals));

  function move(to: number): void {
    prepare?.();
    values.move(parameter.id, to);
  }

  function release(): void {
    if (!drag.current && !burst.current) return;
    clearTimeout(burst.current);
    drag.current = burst.current = undefined;
    values.release();
  }
  useEffect(() => release, []);

  function jump(to: number): void {
    if (drag.current) return;
    if (!burst.current) values.release();
    clearTimeout(burst.current);
    burst.current = setTimeout(release, BURST_MS);
    move(to);
  }

  /** Moves by at least the last digit shown. */
  function nudge(part: number): void {
    const from = burst.current ? values.get(parameter.id) : value;
    const to = rounded(fromNormalised(parameter, toNormalised(parameter, from) + part));
    jump(to === rounded(from) ? rounded(from + Math.sign(part) * grain) : to);
  }

  function reset(): void {
    release();
    values.set(parameter.id, parameter.default);
  }

  function actionFor({ key, shiftKey, ctrlKey, altKey, metaKey }: KeyboardEvent): (() => void) | undefined {
    if (ctrlKey || altKey || metaKey) return undefined;
    const step = KEY_STEP * (shiftKey ? FINE : 1);
    if (key === 'ArrowUp' || key === 'ArrowRight') return () => nudge(step);
    if (key === 'ArrowDown' || key === 'ArrowLeft') return () => nudge(-step);
    if (key === 'Enter') return startTyping;
    if (!isNavigatingByKeyboard()) return undefined;
    if (key === 'PageUp' || key === 'PageDown') return () => nudge(key === 'PageUp' ? PAGE_STEP : -PAGE_STEP);
    if (key === 'Home' || key === 'End') return () => jump(key === 'Home' ? parameter.min : parameter.max);
    return key === 'Delete' || key === 'Backspace' ? reset : undefined;
  }

  return {
    role: 'slider',
    tabIndex: 0,
    'aria-label': fullName(parameter),
    'aria-valuemin': parameter.min,
    'aria-valuemax': parameter.max,
    'aria-valuenow': rounded(value),
    'aria-valuetext': valueText(parameter, value),
    onPointerDown(event) {
      if (event.button !== 0) return;
      if (event.ctrlKey || event.metaKey || event.altKey) return reset();
      release();
      values.release();
      event.currentTarget.setPointerCapture(event.pointerId);
      drag.current = { x: event.clientX, y: event.clientY, position: toNormalised(parameter, value) };
      values.hold(parameter.id);
    },
    onPointerMove({ clientX: x, clientY: y, shiftKey }) {
      if (!drag.current) return;
      const part = travel(x - drag.current.x, drag.current.y - y) * (shiftKey ? FINE : 1);
      drag.current = { x, y, position: Math.min(1, Math.max(0, drag.current.position + part)) };
      if (part !== 0) move(rounded(fromNormalised(parameter, drag.current.position)));
    },
    onPointerUp: release,
    onLostPointerCapture: release,
    onDblClick: reset,
    onWheel(event) {
      event.preventDefault();
      // Shift turns a wheel's vertical movement into a horizontal one.
      const pixels = (event.deltaY || event.deltaX) * (event.deltaMode === 0 ? 1 : NOTCH_PIXELS);
      const notches = Math.max(-1, Math.min(1, -pixels / NOTCH_PIXELS));
      if (notches !== 0) nudge(notches * WHEEL_STEP * (event.shiftKey ? FINE : 1));
    },
    onKeyDown(event) {
      const action = actionFor(event);
      if (action) event.preventDefault();
      action?.();
    },
    onBlur() {
      if (burst.current) release();
    },
  };
}
