import type { Analyser } from '../../dsp/analysis/analyser.ts';
import { slotOf } from '../../dsp/parameters/table.ts';
import { settingsOf } from '../../presets/format.ts';
import type { EngineMessage, PageMessage, StateUpdate } from '../../protocol/editor.ts';
import { answer } from './answers.ts';
import type { Instance } from './instance.ts';

/** Automation may change a value in every block; the page hears of it this often at most. */
const STATE_INTERVAL_MS = 16;

/** What a page asked to keep. It goes by the tap, which lives as long as the engine does. */
const kept = new WeakMap<SharedArrayBuffer, string>();

/** One page's conversation with an instance. */
export class Session {
  private readonly instance: Instance;
  private readonly analyser: Analyser;
  private readonly send: (message: EngineMessage) => void;
  private readonly unsubscribe: () => void;
  private readonly openGestures = new Set<number>();
  /** The JSON of the large things that the page has. */
  private known = { preset: '', memory: '' };
  private performed = 0;
  private stored = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(instance: Instance, analyser: Analyser, send: (message: EngineMessage) => void) {
    this.instance = instance;
    this.analyser = analyser;
    this.send = send;
    this.unsubscribe = instance.subscribe(() => this.sendStateSoon());
    send({ ...this.state(), kept: kept.get(instance.tap) });
  }

  receive(message: PageMessage): void {
    const { instance } = this;
    switch (message.type) {
      case 'begin':
        return this.begin(slotOf(message.id));
      case 'perform':
        return this.perform(slotOf(message.id), message.value);
      case 'end':
        return this.end(slotOf(message.id));
      case 'preset':
        instance.setPreset(message.preset);
        return this.confirmStored();
      case 'remember':
        instance.remember(message.memory);
        return this.confirmStored();
      case 'keep':
        return void kept.set(instance.tap, message.kept);
      case 'frame':
        return this.sendFrame();
      case 'resetMeters':
        return this.analyser.resetMeters();
      case 'ask':
        return this.send({ type: 'answer', ticket: message.ticket, ...answer(message.question) });
    }
  }

  /** A page that dies in the middle of a drag must not leave the host waiting for the gesture's end. */
  close(): void {
    this.unsubscribe();
    for (const slot of this.openGestures) this.end(slot);
    clearTimeout(this.timer);
  }

  private sendFrame(): void {
    const { instance, analyser } = this;
    analyser.setLoudspeaker(instance.values()[slotOf('speaker.cutoff')], settingsOf(instance.preset()).loudspeaker);
    this.send({ type: 'frame', frame: analyser.frame(performance.now()) });
  }

  private begin(slot: number): void {
    if (!this.openGestures.has(slot)) this.instance.beginEdit(slot);
    this.openGestures.add(slot);
  }

  private perform(slot: number, value: number): void {
    this.begin(slot);
    this.instance.performEdit(slot, value);
    this.performed++;
    this.sendStateSoon();
  }

  private end(slot: number): void {
    if (!this.openGestures.delete(slot)) return;
    this.instance.endEdit(slot);
    // The page ignored the host's changes while it held the control.
    this.sendStateSoon();
  }

  /** The page has ignored whatever crossed its command on the way. */
  private confirmStored(): void {
    this.stored++;
    this.known = { preset: '', memory: '' };
    this.sendStateSoon();
  }

  private sendStateSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.send(this.state());
    }, STATE_INTERVAL_MS);
  }

  private state(): StateUpdate {
    const { instance, performed, stored } = this;
    return {
      type: 'state',
      values: Array.from(instance.values()),
      performed,
      stored,
      status: instance.status(),
      preset: this.ifNew('preset', instance.preset()),
      memory: this.ifNew('memory', instance.memory() ?? null),
    };
  }

  private ifNew<Value>(key: keyof Session['known'], value: Value): Value | undefined {
    const before = this.known[key];
    this.known[key] = JSON.stringify(value);
    return this.known[key] === before ? undefined : value;
  }
}
