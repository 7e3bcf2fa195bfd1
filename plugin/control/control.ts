import { fileURLToPath } from 'node:url';
import { packLoudspeaker, type LoudspeakerModel } from '../../dsp/loudspeaker/profile.ts';
import type { Preset } from '../../presets/format.ts';
import type { Status } from '../../protocol/editor.ts';
import { compileAhead, type CompilerChoice } from '../compiler.ts';
import type { EditedInstance, Held } from './edited-instance.ts';
import { log, send, splitWord, type FromShim } from './messages.ts';

const UI_FOLDER = fileURLToPath(new URL('ui', import.meta.url));

/** Answers the shim. The code for presets and for the editor is loaded only once it is needed, to start fast and small. */
export class Control implements FromShim {
  private readonly tap: SharedArrayBuffer;
  private readonly compiler: CompilerChoice;
  private readonly held: Held = {
    values: [],
    status: { format: { rateHz: 48000, channels: 2 }, active: false, restarts: 0 },
  };
  private editor?: { instance: EditedInstance; close(): Promise<void> | void };

  constructor(tap: SharedArrayBuffer, compiler: CompilerChoice) {
    this.tap = tap;
    this.compiler = compiler;
  }

  async preset(text: string): Promise<void> {
    const [revision, json] = splitWord(text);
    let preset: Preset | undefined;
    let loudspeaker: LoudspeakerModel = {};
    try {
      if (json !== 'null') {
        const { settingsOf, toPreset } = await import('../../presets/format.ts');
        preset = toPreset(JSON.parse(json));
        ({ loudspeaker } = settingsOf(preset));
      }
    } catch (error) {
      log("the state's preset is unreadable, so its loudspeaker has no effect", error);
    }
    this.held.preset = preset;
    send('profile', Number(revision), ...packLoudspeaker(loudspeaker));
  }

  memory(text: string): void {
    this.held.memory = JSON.parse(text) ?? undefined;
    this.editor?.instance.announce();
  }

  status(text: string): void {
    const [edits, restarts, rateHz, channels, ...values] = text.split(' ').map(Number);
    const active = rateHz > 0;
    const format: Status['format'] = active ? { rateHz, channels } : this.held.status.format;
    Object.assign(this.held, { values, status: { format, active, restarts } });
    this.editor?.instance.acknowledge(edits);
  }

  async open(opening: string): Promise<void> {
    const [{ openEditor }, { EditedInstance }] = await Promise.all([
      import('../editor/server.ts'),
      import('./edited-instance.ts'),
    ]);
    // The editor's analysis may be the first to use the DSP.
    compileAhead(this.compiler);
    const instance = new EditedInstance(this.held, this.tap);
    const { url, close } = await openEditor(instance, UI_FOLDER);
    this.editor = { instance, close };
    send('address', Number(opening), url);
  }

  async close(): Promise<void> {
    const { editor } = this;
    this.editor = undefined;
    await editor?.close();
  }
}
