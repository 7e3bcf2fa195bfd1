import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { NumberParameter } from '../../dsp/parameters/parameter.ts';
import { fullName } from '../../dsp/parameters/table.ts';
import { describeRange, fromText, toText } from '../../dsp/parameters/values.ts';
import { hideTip, showTip } from './tooltip.tsx';

interface Props {
  parameter: NumberParameter;
  value: number;
  /** With the value that was typed, held within the range; or with none, if the user gave up. */
  onDone(value: number | undefined, byKey: boolean): void;
}

/** Takes a typed value, with or without its unit. It has the focus from the start. */
export function ValueField({ parameter, value, onDone }: Props): VNode {
  const field = useRef<HTMLInputElement>(null);
  const done = useRef(false);
  const [first] = useState(toText(parameter, value));
  const [text, setText] = useState(first);
  const [refused, setRefused] = useState(false);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
    return hideTip;
  }, []);

  function read(): number | undefined {
    const typed = fromText(parameter, field.current?.value ?? '');
    return typeof typed === 'number' ? Math.min(parameter.max, Math.max(parameter.min, typed)) : undefined;
  }

  function finish(typed: number | undefined, byKey: boolean): void {
    if (done.current) return;
    done.current = true;
    onDone(field.current?.value === first ? undefined : typed, byKey);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    event.stopPropagation();
    if (event.key === 'Escape') return finish(undefined, true);
    if (read() !== undefined) return finish(read(), true);
    setRefused(true);
    showTip(event.target as Element, { text: `Type a number from ${describeRange(parameter)}.` });
  }

  return (
    <input
      ref={field}
      class="value-field"
      aria-label={`${fullName(parameter)}, ${describeRange(parameter)}`}
      aria-invalid={refused}
      spellcheck={false}
      autocomplete="off"
      value={text}
      onInput={({ currentTarget }) => {
        setText(currentTarget.value);
        setRefused(false);
      }}
      onKeyDown={onKeyDown}
      onBlur={() => finish(read(), false)}
    />
  );
}
