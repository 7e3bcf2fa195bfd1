// The choices of the import dialog.
import { ChevronDown } from 'lucide-preact';
import type { VNode } from 'preact';
import type { Kind, Source } from '../../presets/import/source.ts';
import { MenuButton } from '../controls/menu.tsx';

/** As they are typed. Empty leaves the choice to the importer. */
export interface Fields {
  readonly kind: string;
  readonly cutoff: string;
  readonly column: string;
  readonly sheet: string;
  readonly onto: string;
}

export const NO_FIELDS: Fields = { kind: '', cutoff: '', column: '', sheet: '', onto: '' };

const KIND_NAMES: Readonly<Record<Kind, string>> = {
  response: 'A response',
  impedance: 'An impedance',
  tuning: 'A tuning',
};

interface Props {
  source: Source;
  /** What the file is being read as, if that is known. */
  kind: Kind | undefined;
  currentName: string;
  fields: Fields;
  onChange(fields: Fields): void;
}

export function ImportFields({ source, kind, currentName, fields, onChange }: Props): VNode {
  const bound = (key: keyof Fields): { value: string; onInput(event: Event): void } => ({
    value: fields[key],
    onInput: ({ target }) => onChange({ ...fields, [key]: (target as HTMLInputElement).value }),
  });
  function choice(label: string, key: keyof Fields, options: readonly (readonly [string, string])[]): VNode {
    const items = options.map(([value, text]) => ({
      label: text,
      checked: value === fields[key],
      choose: () => onChange({ ...fields, [key]: value }),
    }));
    const chosen = items.find(({ checked }) => checked)?.label;
    return (
      <div key={key} class="picker">
        {label}
        <MenuButton name={label} aria-label={`${label}: ${chosen}`} items={items}>
          <bdi>{chosen}</bdi>
          <ChevronDown />
        </MenuButton>
      </div>
    );
  }
  const { kinds, sheets = [], parts } = source;
  return (
    <div class="pair">
      {kinds.length > 1 &&
        choice('Read as', 'kind', [['', 'As found'], ...kinds.map((one) => [one, KIND_NAMES[one]] as const)])}
      {sheets.length > 1 &&
        choice('Sheet', 'sheet', [['', 'As found'], ...sheets.map((name) => [name, name] as const)])}
      <label>
        Cutoff
        <input {...bound('cutoff')} placeholder={kind === 'tuning' ? 'Optional' : 'As found'} />
      </label>
      {parts === 'columns' && (
        <label>
          Column
          <input {...bound('column')} placeholder="Name or number" />
        </label>
      )}
      {parts === 'channels' &&
        choice('Channel', 'column', [
          ['', 'Both'],
          ['left', 'Left'],
          ['right', 'Right'],
        ])}
      {kind === 'tuning' &&
        choice('Put onto', 'onto', [
          ['', 'A new preset'],
          ['current', currentName],
        ])}
    </div>
  );
}
