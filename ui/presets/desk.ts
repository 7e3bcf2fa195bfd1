import { computed, signal } from '@preact/signals';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { FACTORY_PRESETS, sameName } from '../../presets/factory.ts';
import { parsePreset, serialisePreset, warningsOf, type Preset } from '../../presets/format.ts';
import { isEasyEffects } from '../../presets/recognise.ts';
import { fromTextForm, hasTextForm, toTextForm } from '../../presets/text-form.ts';
import type { Answers } from '../../protocol/editor.ts';
import type { Editor } from '../model/editor.ts';
import { messageOf } from '../text.ts';
import { copyText, download, fromBase64, pickFile } from './transfer.ts';

export const OWN_GROUP = 'My presets';
const REPORT_MS = 4000;

export interface Entry {
  readonly group: string;
  readonly preset: Preset;
}

export type OpenDialog =
  | { kind: 'browse' | 'paste' }
  | { kind: 'save' | 'correction'; preset: Preset }
  | { kind: 'copy'; text: string }
  | { kind: 'import'; file: File; others: readonly File[] }
  | { kind: 'measure'; files: readonly File[] };

/** The library, and all that is done with whole presets. */
export class PresetDesk {
  readonly dialog = signal<OpenDialog | undefined>(undefined);
  /** How the last action went. */
  readonly report = signal<{ kind: 'info' | 'warning' | 'error'; text: string } | undefined>(undefined);
  readonly library = signal<Answers['list']>({ presets: [], faults: [] });
  readonly entries = computed<Entry[]>(() => [
    ...this.library.value.presets.map((preset) => ({ group: OWN_GROUP, preset })),
    ...FACTORY_PRESETS,
  ]);
  /** Starts the studio's guided measurement. A plugin has none. */
  readonly guide: (() => void) | undefined;
  private readonly editor: Editor;

  constructor(editor: Editor, guide?: () => void) {
    this.editor = editor;
    this.guide = guide;
  }

  /** Runs an action, and shows the user why if it fails. */
  attempt(action: () => Promise<unknown>): void {
    action().catch((error: unknown) => (this.report.value = { kind: 'error', text: messageOf(error) }));
  }

  /** Reads the folder again: another instance, or the command line, may have changed it. */
  async refresh(): Promise<void> {
    this.library.value = await this.editor.connection.ask({ type: 'list' });
  }

  load(preset: Preset): void {
    const warnings = warningsOf(preset);
    this.editor.load(preset);
    this.report.value = warnings.length ? { kind: 'warning', text: warnings.join('\n') } : undefined;
  }

  /** Loads the next or the previous preset in the library. */
  async step(by: 1 | -1): Promise<void> {
    await this.refresh();
    const entries = this.entries.value;
    const at = entries.findIndex(({ preset }) => sameName(preset.name, this.editor.preset.value.name));
    this.load(entries[(Math.max(at + by, -1) + entries.length) % entries.length].preset);
  }

  /** False if the user has a preset of that name, and `overwrite` is not set. */
  async save(preset: Preset, overwrite: boolean): Promise<boolean> {
    const { saved } = await this.editor.connection.ask({ type: 'save', preset, overwrite });
    if (!saved) return false;
    this.editor.adopt(preset);
    this.tell(`Saved “${preset.name}” in ${OWN_GROUP}.`);
    return true;
  }

  async remove({ name }: Preset): Promise<void> {
    await this.editor.connection.ask({ type: 'delete', name });
    await this.refresh();
  }

  pickFile(): void {
    pickFile((file) => this.importFiles([file]));
  }

  /** Opens one of the files. If that is a recording of the sweep, the others belong to the same measurement. */
  importFiles(files: readonly File[]): void {
    const file = files.find(({ type }) => /^(audio|video)\//.test(type)) ?? files.at(-1);
    if (file) this.dialog.value = { kind: 'import', file, others: files.filter((other) => other !== file) };
  }

  /** Opens the dialog for recordings of the sweep, or adds files to the one that is open. */
  measure(...files: File[]): void {
    const open = this.dialog.value;
    this.dialog.value = { kind: 'measure', files: open?.kind === 'measure' ? [...open.files, ...files] : files };
  }

  startMeasuring(): void {
    if (this.guide) this.guide();
    else this.measure();
  }

  exportJson(): void {
    const preset = this.editor.current;
    download(preset.name, '.json', serialisePreset(preset));
  }

  async exportVstPreset(): Promise<void> {
    const preset = this.editor.current;
    const { base64 } = await this.editor.connection.ask({ type: 'toVstPreset', preset });
    download(preset.name, '.vstpreset', fromBase64(base64));
  }

  /** Where the clipboard is closed to the page, the user gets the text to copy by hand. */
  async copy(): Promise<void> {
    const text = await toTextForm(this.editor.current);
    if (await copyText(text)) this.tell('Copied the preset as one line of text.');
    else this.dialog.value = { kind: 'copy', text };
  }

  /** Loads a preset's one-line form or JSON. Any other text with numbers in it goes to the import, as a file would. */
  async loadText(text: string): Promise<void> {
    const isJson = /^\s*\{/.test(text) && !isEasyEffects(text);
    if (!isJson && !hasTextForm(text) && /\d/.test(text)) return this.importFiles([new File([text], 'Pasted text')]);
    this.load(isJson ? parsePreset(text) : await fromTextForm(text));
    if (this.dialog.value?.kind === 'paste') this.dialog.value = undefined;
  }

  /** Good news goes away by itself. */
  private tell(text: string): void {
    const report = { kind: 'info', text } as const;
    this.report.value = report;
    setTimeout(() => this.report.value === report && (this.report.value = undefined), REPORT_MS);
  }
}

export const PresetContext = createContext<PresetDesk | undefined>(undefined);

export function usePresets(): PresetDesk {
  const desk = useContext(PresetContext);
  if (!desk) throw new Error('This component belongs inside the App');
  return desk;
}
