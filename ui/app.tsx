import { FileUp } from 'lucide-preact';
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
          <FileUp />
          Import…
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
  /** Go under the panels. */
  children?: ComponentChildren;
}

/** The whole editor. */
export function App({ editor, takeFile, children }: Props): VNode {
  const desk = useMemo(() => new PresetDesk(editor), [editor]);
  const onFile = useCallback((file: File) => takeFile?.(file) || desk.importFile(file), [desk, takeFile]);
  const dragging = usePageEvents(editor, desk, onFile);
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
            {!takeFile && <p>A preset, or a loudspeaker's measurement. You see it before anything changes.</p>}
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
