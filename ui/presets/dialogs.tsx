import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Dialog } from '../controls/dialog.tsx';
import { Measure } from '../measure/lazy.tsx';
import { Browser } from './browser.tsx';
import { usePresets } from './desk.ts';
import { ExportCorrection } from './export-correction.tsx';
import { Fault, useFault } from './fault.tsx';
import { Import } from './import.tsx';
import { Save } from './save.tsx';

function Paste({ onClose }: { onClose(): void }): VNode {
  const desk = usePresets();
  const [fault, attempt] = useFault();
  const field = useRef<HTMLTextAreaElement>(null);
  return (
    <Dialog title="Paste a preset or a tuning" onClose={onClose}>
      <div class="dialog-body">
        <label>
          The line that starts with “bantam-preset:”, a preset's JSON, a list of filters, or a measurement's rows
          <textarea ref={field} data-first rows={6} spellcheck={false} />
        </label>
        <Fault text={fault} />
        <div class="buttons">
          <button class="button" onClick={onClose}>
            Cancel
          </button>
          <button class="button primary" onClick={() => attempt(() => desk.loadText(field.current?.value ?? ''))}>
            Load
          </button>
        </div>
      </div>
    </Dialog>
  );
}

const CopyByHand = ({ text, onClose }: { text: string; onClose(): void }): VNode => (
  <Dialog title="Copy the preset" onClose={onClose}>
    <div class="dialog-body">
      <label>
        Press Ctrl+C to copy this line
        <textarea data-first readOnly rows={8} value={text} onFocus={({ currentTarget }) => currentTarget.select()} />
      </label>
    </div>
  </Dialog>
);

export function PresetDialogs(): VNode | undefined {
  const { dialog } = usePresets();
  const open = dialog.value;
  const onClose = (): void => (dialog.value = undefined);
  switch (open?.kind) {
    case 'browse':
      return <Browser onClose={onClose} />;
    case 'save':
      return <Save preset={open.preset} onClose={onClose} />;
    case 'correction':
      return <ExportCorrection preset={open.preset} onClose={onClose} />;
    case 'paste':
      return <Paste onClose={onClose} />;
    case 'copy':
      return <CopyByHand text={open.text} onClose={onClose} />;
    case 'import':
      return <Import key={open.file} file={open.file} others={open.others} onClose={onClose} />;
    case 'measure':
      return <Measure files={open.files} onClose={onClose} />;
    default:
      return undefined;
  }
}
