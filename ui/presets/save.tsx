import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { findFactoryPreset } from '../../presets/factory.ts';
import { toPreset, type Preset } from '../../presets/format.ts';
import { MAX_NAME_LENGTH } from '../../presets/schema.ts';
import { Dialog } from '../controls/dialog.tsx';
import { usePresets } from './desk.ts';
import { Fault, useFault } from './fault.tsx';

export function Save({ preset, onClose }: { preset: Preset; onClose(): void }): VNode {
  const desk = usePresets();
  const [fault, attempt] = useFault();
  // A factory preset's author and notes would be untrue of what the user made from it.
  const fromFactory = findFactoryPreset(preset.name) !== undefined;
  const [fields, setFields] = useState(
    fromFactory
      ? { name: `${preset.name} (mine)`, author: '', notes: '' }
      : { name: preset.name, author: preset.author ?? '', notes: preset.notes ?? '' },
  );
  const [takenName, setTakenName] = useState<string | undefined>(undefined);
  const name = fields.name.trim();
  const replacing = takenName === name;

  async function save(): Promise<void> {
    if (!name) throw new Error('Give the preset a name.');
    const named = toPreset({ ...preset, name, author: fields.author || undefined, notes: fields.notes || undefined });
    if (await desk.save(named, replacing)) onClose();
    else setTakenName(name);
  }

  const bound = (key: keyof typeof fields): { value: string; onInput(event: Event): void } => ({
    value: fields[key],
    onInput: ({ target }) => setFields((before) => ({ ...before, [key]: (target as HTMLInputElement).value })),
  });

  return (
    <Dialog title="Save preset" onClose={onClose}>
      <form
        class="dialog-body"
        onSubmit={(event) => {
          event.preventDefault();
          attempt(save);
        }}
      >
        <label>
          Name
          <input
            {...bound('name')}
            data-first
            maxLength={MAX_NAME_LENGTH}
            autocomplete="off"
            onFocus={({ currentTarget }) => currentTarget.select()}
          />
        </label>
        <label>
          Author
          <input {...bound('author')} autocomplete="off" />
        </label>
        <label>
          Notes
          <textarea {...bound('notes')} rows={3} />
        </label>
        <Fault text={fault || (replacing ? `You have a preset named “${name}” already. Replace it?` : '')} />
        <div class="buttons">
          <button type="button" class="button" onClick={onClose}>
            Cancel
          </button>
          <button class={replacing ? 'button danger' : 'button primary'}>{replacing ? 'Replace' : 'Save'}</button>
        </div>
      </form>
    </Dialog>
  );
}
