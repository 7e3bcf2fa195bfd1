import { ChevronDown } from 'lucide-preact';
import type { VNode } from 'preact';
import type { ChoiceParameter } from '../../dsp/parameters/parameter.ts';
import { fullName, type Known } from '../../dsp/parameters/table.ts';
import { useEditor } from '../model/editor.ts';
import { labelOf, valueText } from '../text.ts';
import { MenuButton } from './menu.tsx';
import { tip } from './tooltip.tsx';

const STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

export function Choice({ parameter }: { parameter: Known<ChoiceParameter> }): VNode {
  const { values } = useEditor();
  const value = values.get(parameter.id);
  const text = valueText(parameter, value);
  const items = parameter.choices.map((_, index) => ({
    label: valueText(parameter, index),
    checked: index === value,
    choose: () => values.set(parameter.id, index),
  }));

  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    values.set(parameter.id, value + STEPS[event.key]);
  }

  return (
    <MenuButton
      {...tip({ title: fullName(parameter), text: parameter.help })}
      class="field choice"
      name={fullName(parameter)}
      aria-label={`${fullName(parameter)}: ${text}`}
      data-parameter={parameter.id}
      items={items}
      onKeyDown={onKeyDown}
    >
      <span class="label">{labelOf(parameter)}</span>
      <span class="value">{text}</span>
      <ChevronDown />
    </MenuButton>
  );
}
