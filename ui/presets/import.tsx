import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { fromText } from '../../dsp/parameters/values.ts';
import type { Derived } from '../../presets/derive.ts';
import type { Preset } from '../../presets/format.ts';
import type { Kind } from '../../presets/import/source.ts';
import { Dialog } from '../controls/dialog.tsx';
import { useEditor } from '../model/editor.ts';
import { parameterFor } from '../model/values.ts';
import { messageOf } from '../text.ts';
import { usePresets } from './desk.ts';
import { Fault, useFault } from './fault.tsx';
import { ImportFields, NO_FIELDS, type Fields } from './import-fields.tsx';
import { Notes } from './notes.tsx';
import { Preview } from './preview.tsx';
import type { Opened } from './read-file.ts';
import { pickFile } from './transfer.ts';

/** The preset, or why there is none. */
function derive(opened: Opened, fields: Fields, current: Preset): (Derived & { kind?: Kind }) | string {
  if ('preset' in opened) return opened;
  const [cutoff, column, sheet] = [fields.cutoff, fields.column, fields.sheet].map((text) => text.trim() || undefined);
  const cutoffHz =
    cutoff === undefined ? undefined : (fromText(parameterFor('speaker.cutoff'), cutoff) as number | undefined);
  if (cutoff && cutoffHz === undefined) return 'The cutoff is a frequency, such as 180 Hz';
  const choices = { cutoffHz, column, sheet, kind: opened.kinds.find((kind) => kind === fields.kind) };
  try {
    const imported = opened.derive(choices);
    return fields.onto && imported.kind === 'tuning' ? opened.derive({ ...choices, onto: current }) : imported;
  } catch (error) {
    return messageOf(error);
  }
}

interface Props {
  file: File;
  /** The files that came with it. */
  others: readonly File[];
  onClose(): void;
}

/** Shows what a file would give, before anything changes. */
export function Import({ file, others, onClose }: Props): VNode {
  const editor = useEditor();
  const desk = usePresets();
  const [fault, attempt] = useFault();
  const [opened, setOpened] = useState<Opened | undefined>(undefined);
  const [fields, setFields] = useState(NO_FIELDS);
  const [linked, setLinked] = useState<ReadonlyMap<string, File>>(new Map());
  useEffect(() => {
    attempt(async () => {
      const asked = desk.dialog.value;
      const found = await (await import('./read-file.ts')).readFile(file, editor.connection, linked);
      if (!('take' in found)) setOpened(found);
      else if (desk.dialog.value === asked) desk.measure(file, ...others);
    });
  }, [linked]);
  const result = useMemo(() => opened && derive(opened, fields, editor.current), [opened, fields]);
  const derived = typeof result === 'object' ? result : undefined;
  const source = opened && 'derive' in opened ? opened : undefined;

  function load(thenSave: boolean): void {
    if (!derived) return;
    desk.load(derived.preset);
    desk.dialog.value = thenSave ? { kind: 'save', preset: derived.preset } : undefined;
  }

  return (
    <Dialog title={`Import ${file.name}`} class="import" onClose={onClose}>
      <div class="dialog-body">
        {source && (
          <ImportFields
            source={source}
            kind={derived?.kind ?? (source.kinds.length === 1 ? source.kinds[0] : undefined)}
            currentName={editor.preset.value.name}
            fields={fields}
            onChange={setFields}
          />
        )}
        {derived && <Preview preset={derived.preset} />}
        {derived && <Notes derived={derived} />}
        <Fault text={fault || (typeof result === 'string' ? result : '')} />
        {source?.missing?.map((name) => (
          <button class="button find" onClick={() => pickFile((found) => setLinked(new Map(linked).set(name, found)))}>
            Find “{name}”…
          </button>
        ))}
        <div class="buttons">
          <button class="button" onClick={onClose}>
            Cancel
          </button>
          <button class="button" disabled={!derived} onClick={() => load(true)}>
            Load and save…
          </button>
          <button class="button primary" disabled={!derived} onClick={() => load(false)}>
            Load
          </button>
        </div>
      </div>
    </Dialog>
  );
}
