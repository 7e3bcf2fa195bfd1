import { Mic } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useCallback, useMemo } from 'preact/hooks';
import { KnobPaints } from './controls/knob.tsx';
import { tip, Tooltip } from './controls/tooltip.tsx';
import { EditorContext, useEditor, type Editor } from './model/editor.ts';
import {
  BassDisplay,
  CorrectionDisplay,
  Correlation,
  OutputDisplay,
  PalDisplay,
  SpeakerDisplay,
  TrebleDisplay,
} from './panels/displays.tsx';
import type { PanelId } from './panels/layout.ts';
import { Drawer, Panel } from './panels/panel.tsx';
import { Stage } from './panels/stage.tsx';
import { Meters } from './picture/meters.tsx';
import { Picture } from './picture/picture.tsx';
import { PresetContext, PresetDesk, usePresets } from './presets/desk.ts';
import { PresetDialogs } from './presets/dialogs.tsx';
import { Header } from './shell/header.tsx';
import { Notices } from './shell/notices.tsx';
import { usePageEvents } from './shell/page-events.ts';
import './styles/editor.css';

function Panels(): VNode {
  const desk = usePresets();
  const importHelp = 'Makes a preset from a measured response or impedance. You can also drop the file on the window.';
  return (
    <div class="panels">
      <Panel id="speaker" display={<SpeakerDisplay />}>
        <button class="field action" {...tip({ title: 'Import', text: importHelp })} onClick={() => desk.pickFile()}>
          Import…
        </button>
        <button
          class="field action narrow"
          aria-label="Measure a device"
          {...tip({ title: 'Measure', text: 'Makes a preset for a device, with nothing but a microphone.' })}
          onClick={() => desk.startMeasuring()}
        >
          <Mic />
        </button>
      </Panel>
      <Panel id="bass" display={<BassDisplay />} />
      <Panel id="treble" display={<TrebleDisplay />} />
      <Panel id="widen" display={<Stage />}>
        <Correlation />
      </Panel>
      <Panel id="pal" display={<PalDisplay />} />
    </div>
  );
}

function Desk({ children }: { children: ComponentChildren }): VNode {
  const { unfolded, link } = useEditor();
  return (
    <div class="editor" inert={link.value === 'lost'}>
      <Header />
      <main>
        <Panel id="correction" display={<CorrectionDisplay />} />
        <Picture>
          <Notices />
          {unfolded.value && <Drawer id={unfolded.value as PanelId} />}
        </Picture>
        <Meters />
        <Panels />
        <Panel id="output" display={<OutputDisplay />} />
        <Tooltip />
      </main>
      {children}
    </div>
  );
}

interface Props {
  editor: Editor;
  /** Sees a dropped file first, and returns true if it is its own. Otherwise it is imported as a preset. */
  takeFile?(file: File): boolean;
  /** Takes the place of the dialog that says how to measure a device. */
  onMeasure?(): void;
  /** Go under the panels. */
  children?: ComponentChildren;
}

/** The whole editor. */
export function App({ editor, takeFile, onMeasure, children }: Props): VNode {
  const desk = useMemo(() => new PresetDesk(editor, onMeasure), [editor, onMeasure]);
  const onFiles = useCallback(
    (files: File[]) =>
      desk.dialog.value?.kind === 'measure'
        ? desk.measure(...files)
        : desk.importFiles(files.filter((file) => !takeFile?.(file))),
    [desk, takeFile],
  );
  const dragging = usePageEvents(editor, desk, onFiles);
  const link = editor.link.value;
  return (
    <EditorContext.Provider value={editor}>
      <PresetContext.Provider value={desk}>
        <KnobPaints />
        {link !== 'opening' && <Desk>{children}</Desk>}
        {link === 'open' && <PresetDialogs />}
        {dragging && (
          <div class="veil dropping">
            <strong>Drop the file here</strong>
            {!takeFile && (
              <p>
                A preset, a loudspeaker's measurement, or a recording of the sweep. You see it before anything changes.
              </p>
            )}
          </div>
        )}
        {link === 'lost' && (
          <div class="veil" role="alert">
            <strong>The editor has lost its connection to Bantam</strong>
            <p>Your settings are kept. If this stays, close the editor and open it again.</p>
          </div>
        )}
      </PresetContext.Provider>
    </EditorContext.Provider>
  );
}
