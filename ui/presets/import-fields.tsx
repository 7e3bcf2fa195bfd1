// The choices of the import dialog.
import type { VNode } from 'preact';
import type { Kind, Source } from '../../presets/import/source.ts';
import { Picker, type Options } from './picker.tsx';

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
  const choice = (label: string, key: keyof Fields, options: Options): VNode => (
    <Picker
      key={key}
      label={label}
      value={fields[key]}
      options={options}
      onChange={(value) => onChange({ ...fields, [key]: value })}
    />
  );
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
