import { ChevronLeft, ChevronRight, ClipboardPaste, Copy, Ellipsis, FileDown, FileUp, Mic, Save } from 'lucide-preact';
import type { VNode } from 'preact';
import { IconButton } from '../controls/icon-button.tsx';
import { MenuButton } from '../controls/menu.tsx';
import { tip } from '../controls/tooltip.tsx';
import { useEditor } from '../model/editor.ts';
import { usePresets } from './desk.ts';

export function PresetBar(): VNode {
  const editor = useEditor();
  const desk = usePresets();
  const { name } = editor.preset.value;
  const modified = editor.modified.value;
  const actions = [
    { label: 'Import a preset, measurement or tuning…', Icon: FileUp, choose: () => desk.pickFile() },
    { label: 'Measure a device…', Icon: Mic, choose: () => desk.startMeasuring() },
    { label: 'Export as JSON…', Icon: FileDown, startsGroup: true, choose: () => desk.exportJson() },
    { label: 'Export as .vstpreset…', Icon: FileDown, choose: () => desk.attempt(() => desk.exportVstPreset()) },
    {
      label: 'Export the correction…',
      Icon: FileDown,
      choose: () => (desk.dialog.value = { kind: 'correction', preset: editor.current }),
    },
    { label: 'Copy as text', Icon: Copy, startsGroup: true, choose: () => desk.attempt(() => desk.copy()) },
    { label: 'Paste text…', Icon: ClipboardPaste, choose: () => (desk.dialog.value = { kind: 'paste' }) },
  ];
  return (
    <div class="group presets">
      <div class="preset-bar">
        <IconButton Icon={ChevronLeft} label="Previous preset" onClick={() => desk.attempt(() => desk.step(-1))} />
        <button
          {...tip({ text: 'Browse and search the presets.' })}
          class="preset-name"
          aria-label={`Preset: ${name}${modified ? ', modified' : ''}`}
          aria-haspopup="dialog"
          onClick={() => (desk.dialog.value = { kind: 'browse' })}
        >
          <bdi>{name}</bdi> {modified && <small>modified</small>}
        </button>
        <IconButton Icon={ChevronRight} label="Next preset" onClick={() => desk.attempt(() => desk.step(1))} />
      </div>
      <IconButton
        Icon={Save}
        label="Save preset"
        onClick={() => (desk.dialog.value = { kind: 'save', preset: editor.current })}
      />
      <MenuButton class="icon-button" name="Import and export" {...tip({ text: 'Import and export' })} items={actions}>
        <Ellipsis />
      </MenuButton>
    </div>
  );
}
