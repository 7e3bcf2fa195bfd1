import { useEffect, useState } from 'preact/hooks';
import { hasTextForm } from '../../presets/text-form.ts';
import { isTextField, watchKeys } from '../controls/keys.ts';
import type { Editor } from '../model/editor.ts';
import type { PresetDesk } from '../presets/desk.ts';
import { fromBase64 } from '../presets/transfer.ts';

declare global {
  /** The plugin's window on Linux sends these in place of the browser's own. Its texts are in base64. */
  interface WindowEventMap {
    windowdrag: CustomEvent<boolean>;
    windowdrop: CustomEvent<{ name: string; content: string | null }>;
  }
}

/** Ctrl+Z with nothing to undo is left to the host. */
function undoByKey(editor: Editor, event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isTextField(event.target)) return;
  const key = event.key.toLowerCase();
  const redo = key === 'y' || (key === 'z' && event.shiftKey);
  if (!redo && key !== 'z') return;
  editor.values.release();
  const { done, undone } = editor.history.steps.value;
  if ((redo ? undone : done).length === 0) return;
  event.preventDefault();
  if (redo) editor.redo();
  else editor.undo();
}

/** Listens to the whole page: keys, pasting and dropping. Tells whether a file is being dragged over it. */
export function usePageEvents(editor: Editor, desk: PresetDesk, onFiles: (files: File[]) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const stop = new AbortController();
    const on = <Type extends keyof WindowEventMap>(type: Type, listener: (event: WindowEventMap[Type]) => void): void =>
      addEventListener(type, listener, { signal: stop.signal });
    // Entering a child comes before leaving its parent.
    let depth = 0;
    const deepen = (by: number, { dataTransfer }: DragEvent): void => {
      if (dataTransfer?.types.includes('Files')) setDragging((depth = Math.max(0, depth + by)) > 0);
    };
    watchKeys(stop.signal);
    on('keydown', (event) => undoByKey(editor, event));
    on('contextmenu', (event) => isTextField(event.target) || event.preventDefault());
    on('paste', ({ target, clipboardData }) => {
      const text = clipboardData?.getData('text/plain') ?? '';
      if (!isTextField(target) && hasTextForm(text)) desk.attempt(() => desk.loadText(text));
    });
    on('dragenter', (event) => deepen(1, event));
    on('dragleave', (event) => deepen(-1, event));
    on('dragover', (event) => event.preventDefault());
    on('drop', (event) => {
      const files = [...(event.dataTransfer?.files ?? [])];
      // A browser would otherwise leave the page for whatever was dropped.
      if (files.length > 0 || !isTextField(event.target)) event.preventDefault();
      deepen(-Infinity, event);
      if (files.length > 0) onFiles(files);
    });
    on('windowdrag', ({ detail }) => setDragging(detail));
    on('windowdrop', ({ detail }) =>
      desk.attempt(async () => {
        const name = new TextDecoder().decode(fromBase64(detail.name));
        if (detail.content === null) throw new Error(`“${name}” cannot be read: drop a file from this computer`);
        onFiles([new File([fromBase64(detail.content)], name)]);
      }),
    );
    return () => stop.abort();
  }, [editor, desk, onFiles]);
  return dragging;
}
