import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { NumberParameter } from '../../dsp/parameters/parameter.ts';
import { fullName, type Known, type ParameterId } from '../../dsp/parameters/table.ts';
import { useSlider } from '../controls/slider.ts';
import { tip } from '../controls/tooltip.tsx';
import { ValueField } from '../controls/value-field.tsx';
import { useEditor } from '../model/editor.ts';
import { parameterFor } from '../model/values.ts';
import type { Plot } from './plot.ts';

/** A caption needs this much of the picture's width beside its handle. */
const CAPTION_SHARE = 0.2;

interface Props {
  id: ParameterId;
  class: string;
  plot: Plot;
  hz: number;
  levelDb: number;
  caption: string;
  help: string;
  prepare?(): void;
}

/** A frequency that is dragged along the picture. */
export function Handle({ id, class: kind, plot, hz, levelDb, caption, help, prepare }: Props): VNode {
  const { values } = useEditor();
  const parameter = parameterFor(id) as Known<NumberParameter>;
  const [typing, setTyping] = useState(false);
  const dot = useRef<HTMLDivElement>(null);
  const rangePixels = plot.x(parameter.max) - plot.x(parameter.min);
  const startTyping = (): void => setTyping(true);
  const slider = useSlider({ parameter, value: hz, travel: (right) => right / rangePixels, prepare, startTyping });
  const x = plot.x(hz);

  function onTyped(typed: number | undefined, byKey: boolean): void {
    if (typed !== undefined) {
      prepare?.();
      values.move(id, typed);
      values.release();
    }
    setTyping(false);
    if (byKey) dot.current?.focus();
  }

  return (
    <div
      class={`handle ${kind} ${x > (1 - CAPTION_SHARE) * plot.width ? 'flipped' : ''}`}
      style={{ left: `${Math.floor(x) + 0.5}px`, top: `${plot.y(levelDb)}px` }}
    >
      <div
        {...slider}
        {...tip({ title: fullName(parameter), text: help, hint: 'Drag sideways · Shift: fine · Double-click: reset' })}
        ref={dot}
        class="dot"
        aria-label={`${fullName(parameter)} on the spectrum`}
        data-handle={id}
      >
        <i />
      </div>
      {typing ? (
        <ValueField parameter={parameter} value={hz} onDone={onTyped} />
      ) : (
        <span class="caption" aria-hidden="true" onClick={startTyping}>
          {caption}
        </span>
      )}
    </div>
  );
}
