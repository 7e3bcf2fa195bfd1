import { ChevronDown } from 'lucide-preact';
import type { VNode } from 'preact';
import { MenuButton } from '../controls/menu.tsx';

export type Options = readonly (readonly [value: string, text: string])[];

interface Props {
  label: string;
  value: string;
  options: Options;
  onChange(value: string): void;
}

/** A dialog's field that holds one of a few values. */
export function Picker({ label, value, options, onChange }: Props): VNode {
  const items = options.map(([option, text]) => ({
    label: text,
    checked: option === value,
    choose: () => onChange(option),
  }));
  const chosen = items.find(({ checked }) => checked)?.label;
  return (
    <div class="picker">
      {label}
      <MenuButton name={label} aria-label={`${label}: ${chosen}`} items={items}>
        <bdi>{chosen}</bdi>
        <ChevronDown />
      </MenuButton>
    </div>
  );
}
