import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { fromText } from '../../dsp/parameters/values.ts';
import type { Derived } from '../../presets/derive.ts';
import { Dialog } from '../controls/dialog.tsx';
import { useEditor } from '../model/editor.ts';
import { parameterFor } from '../model/values.ts';
import { messageOf } from '../text.ts';
import { usePresets } from './desk.ts';
import { Fault, useFault } from './fault.tsx';
import { Preview } from './preview.tsx';
import type { Imported } from './read-file.ts';

/** The preset, or why there is none. */
function derive(imported: Imported, cutoff: string, column: string): Derived | string {
  if ('preset' in imported) return imported.preset;
  const cutoffHz = fromText(parameterFor('speaker.cutoff'), cutoff) as number | undefined;
  if (cutoff && cutoffHz === undefined) return 'The cutoff is a frequency, such as 180 Hz';
  try {
    return imported.measurement({ cutoffHz, column: column || undefined });
  } catch (error) {
    return messageOf(error);
  }
}

/** Shows what a file would give, before anything changes. */
export function Import({ file, onClose }: { file: File; onClose(): void }): VNode {
  const editor = useEditor();
  const desk = usePresets();
  const [fault, attempt] = useFault();
  const [imported, setImported] = useState<Imported | undefined>(undefined);
  const [cutoff, setCutoff] = useState('');
  const [column, setColumn] = useState('');
  useEffect(() => {
    attempt(async () => setImported(await (await import('./read-file.ts')).readFile(file, editor.connection)));
  }, []);
  const result = useMemo(() => imported && derive(imported, cutoff.trim(), column.trim()), [imported, cutoff, column]);
  const derived = typeof result === 'object' ? result : undefined;

  function load(thenSave: boolean): void {
    if (!derived) return;
    desk.load(derived.preset);
    desk.dialog.value = thenSave ? { kind: 'save', preset: derived.preset } : undefined;
  }

  return (
    <Dialog title={`Import ${file.name}`} class="import" onClose={onClose}>
      <div class="dialog-body">
        {imported && 'measurement' in imported && (
          <div class="pair">
            <label>
              Cutoff
              <input placeholder="As found" value={cutoff} onInput={(event) => setCutoff(event.currentTarget.value)} />
            </label>
            <label>
              Column
              <input
                placeholder="As found; or a name or number"
                value={column}
                onInput={(event) => setColumn(event.currentTarget.value)}
              />
            </label>
          </div>
        )}
        {derived && <Preview preset={derived.preset} />}
        {derived && (
          <ul class="notes" tabIndex={0} aria-label="What was found">
            {derived.warnings.map((warning) => (
              <li class="warning">{warning}</li>
            ))}
            {derived.findings.map((finding) => (
              <li>{finding}</li>
            ))}
          </ul>
        )}
        <Fault text={typeof result === 'string' ? result : fault} />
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
