import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { NumberParameter } from '../../dsp/parameters/parameter.ts';
import { fullName, type Known } from '../../dsp/parameters/table.ts';
import { toNormalised } from '../../dsp/parameters/values.ts';
import { useEditor } from '../model/editor.ts';
import { labelOf, valueText } from '../text.ts';
import { useSlider } from './slider.ts';
import { tip } from './tooltip.tsx';
import { ValueField } from './value-field.tsx';

/** A drag of this many pixels covers the whole range. */
const RANGE_PIXELS = 200;
const SWEEP_DEGREES = 270;
const RING_RADIUS = 22;

/** The point at a position of the dial, from 0 to 1. */
function pointAt(position: number, radius: number): string {
  const angle = ((position - 0.5) * SWEEP_DEGREES * Math.PI) / 180;
  return `${(radius * Math.sin(angle)).toFixed(2)} ${(-radius * Math.cos(angle)).toFixed(2)}`;
}

function arc(a: number, b: number): string {
  const large = Math.abs(a - b) * SWEEP_DEGREES > 180 ? 1 : 0;
  const [from, to] = [Math.min(a, b), Math.max(a, b)].map((position) => pointAt(position, RING_RADIUS));
  return `M${from}A${RING_RADIUS} ${RING_RADIUS} 0 ${large} 1 ${to}`;
}

export function Knob({ parameter }: { parameter: Known<NumberParameter> }): VNode {
  const { values } = useEditor();
  const [typing, setTyping] = useState(false);
  const dial = useRef<HTMLDivElement>(null);
  const value = values.get(parameter.id);
  const position = toNormalised(parameter, value);
  const origin = parameter.min < 0 && parameter.max > 0 ? toNormalised(parameter, 0) : 0;
  const startTyping = (): void => setTyping(true);
  const slider = useSlider({ parameter, value, travel: (_right, up) => up / RANGE_PIXELS, startTyping });
  const hint = `Shift: fine · Double-click: ${valueText(parameter, parameter.default)} · Click the value to type`;

  function onTyped(typed: number | undefined, byKey: boolean): void {
    if (typed !== undefined) values.set(parameter.id, typed);
    setTyping(false);
    if (byKey) dial.current?.focus();
  }

  return (
    <div class="knob">
      <span class="label" aria-hidden="true">
        {labelOf(parameter)}
      </span>
      <div
        {...slider}
        {...tip({ title: fullName(parameter), text: parameter.help, hint })}
        ref={dial}
        class="dial"
        data-parameter={parameter.id}
      >
        <svg viewBox="-25 -25 50 46" aria-hidden="true">
          <path class="track" d={arc(0, 1)} />
          <path class="arc" d={arc(origin, position)} />
          <circle class="shade" r="17" cy="1.5" />
          <circle class="cap" r="16" />
          <path class="pointer" d={`M${pointAt(position, 6.5)}L${pointAt(position, 13)}`} />
        </svg>
      </div>
      {typing ? (
        <ValueField parameter={parameter} value={value} onDone={onTyped} />
      ) : (
        <span class="value" aria-hidden="true" onClick={startTyping}>
          {valueText(parameter, value)}
        </span>
      )}
    </div>
  );
}

/** The gradients that every knob refers to. */
export function KnobPaints(): VNode {
  const gradient = (id: string, top: string, bottom: string): VNode => (
    <linearGradient id={id} x2="0" y2="1">
      <stop stop-color={top} />
      <stop offset="1" stop-color={bottom} />
    </linearGradient>
  );
  return (
    <svg class="paints" aria-hidden="true">
      {gradient('knob-cap', '#424957', '#252932')}
      {gradient('knob-rim', '#667082', '#1a1d24')}
    </svg>
  );
}
