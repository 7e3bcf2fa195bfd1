import { batch, computed, effect, signal } from '@preact/signals';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { noticesFor } from '../../dsp/chain/notices.ts';
import { wantsCarrier } from '../../dsp/pal/carrier.ts';
import { carrierMisfit } from '../../dsp/pal/misfit.ts';
import { packSettings, type Settings } from '../../dsp/parameters/settings.ts';
import { fullName, type ParameterId } from '../../dsp/parameters/table.ts';
import { toNormalised, toNumber } from '../../dsp/parameters/values.ts';
import { DEFAULT_PRESET } from '../../presets/factory.ts';
import { settingsOf, soundParameters, withParameters, type Preset } from '../../presets/format.ts';
import { SOUND_PARAMETERS } from '../../presets/schema.ts';
import type { Command, StateUpdate, Status } from '../../protocol/editor.ts';
import type { Connection } from '../connection.ts';
import { Frames } from './frames.ts';
import { UndoHistory, type Change, type Steps } from './history.ts';
import { readMemory, type Memory, type Setup } from './memory.ts';
import { idsOf, parameterFor, Values, type Numbers } from './values.ts';

/** A host's 0 to 1 does not bring a value back to the last digit. */
const SAME_WITHIN = 1e-5;

/** What the engine keeps from one opening of the window to the next. */
interface Kept {
  readonly steps: Steps;
  readonly unfolded: string;
  readonly seenRestarts: number;
  readonly dismissed: readonly string[];
}

function numbersOf(parameters: Preset['parameters']): Numbers {
  const plain = soundParameters(parameters);
  return Object.fromEntries(SOUND_PARAMETERS.map((each) => [each.id, toNumber(each, plain[each.id])]));
}

const differs = (id: ParameterId, a: number, b: number): boolean =>
  Math.abs(toNormalised(parameterFor(id), a) - toNormalised(parameterFor(id), b)) > SAME_WITHIN;

/** The state of one editor, and all that the user can do to it. */
export class Editor {
  readonly connection: Connection;
  readonly values: Values;
  readonly frames: Frames;
  readonly history = new UndoHistory();
  readonly link = signal<'opening' | 'open' | 'lost'>('opening');
  readonly status = signal<Status>({ format: { rateHz: 48000, channels: 2 }, active: true, restarts: 0 });
  /** As it was loaded. */
  readonly preset = signal(DEFAULT_PRESET);
  readonly memory = signal(readMemory(undefined));
  /** The panel whose further controls are showing, if any. */
  readonly unfolded = signal('');
  readonly seenRestarts = signal(0);
  /** The notices that the user has put away. */
  readonly dismissed = signal<readonly string[]>([]);
  private stored = 0;

  readonly loudspeaker = computed(() => settingsOf(this.preset.value).loudspeaker);
  readonly settings = computed<Settings>(() => ({
    parameters: this.values.plain.value,
    loudspeaker: this.loudspeaker.value,
  }));
  readonly packed = computed(() => packSettings(this.settings.value));
  readonly notices = computed(() => noticesFor(this.packed.value, this.status.value.format));
  /** Whether the output is a modulated carrier. */
  readonly ultrasound = computed(
    () => wantsCarrier(this.packed.value) && !carrierMisfit(this.packed.value, this.status.value.format.rateHz),
  );
  readonly modified = computed(() => {
    const stored = numbersOf(this.preset.value.parameters);
    return idsOf(stored).some((id) => differs(id, stored[id], this.values.get(id)));
  });

  constructor(connection: Connection) {
    this.connection = connection;
    this.values = new Values(connection, (before, after) => this.recordEdit(before, after));
    this.frames = new Frames(connection);
    effect(() => {
      if (this.link.value !== 'open') return;
      const kept: Kept = {
        steps: this.history.keepable,
        unfolded: this.unfolded.value,
        seenRestarts: this.seenRestarts.value,
        dismissed: this.dismissed.value,
      };
      connection.send({ type: 'keep', kept: JSON.stringify(kept) });
    });
    connection.open({
      update: (update) => (update.type === 'frame' ? this.frames.receive(update.frame) : this.receive(update)),
      lost: () => {
        this.link.value = 'lost';
        this.stored = 0;
        this.values.disconnect();
        this.frames.stop();
      },
    });
  }

  /** The loaded preset with the present values: what is saved, exported and copied. */
  get current(): Preset {
    const stored = numbersOf(this.preset.value.parameters);
    const moved = idsOf(stored).filter((id) => differs(id, stored[id], this.values.get(id)));
    return withParameters(this.preset.value, Object.fromEntries(moved.map((id) => [id, this.values.plainOf(id)])));
  }

  load(preset: Preset): void {
    this.change(`loading “${preset.name}”`, { preset, numbers: numbersOf(preset.parameters) });
  }

  /** Takes the present settings as they were just saved. The sound stays as it is, so there is nothing to undo. */
  adopt(preset: Preset): void {
    this.apply({ preset, numbers: {} });
  }

  /** Plays the other side of A/B, which starts as a copy of this one. */
  switchSides(): void {
    const { side, spare = this.setup } = this.memory.value;
    const sides = { side: side === 'A' ? 'B' : 'A', spare: this.setup } as const;
    this.change(`the switch to ${sides.side}`, { preset: spare.preset, numbers: numbersOf(spare.parameters), sides });
  }

  copyToOtherSide(): void {
    const { side } = this.memory.value;
    this.change(`the copy from ${side}`, { numbers: {}, sides: { side, spare: this.setup } });
  }

  undo(): void {
    this.values.release();
    this.apply(this.history.undo());
  }

  redo(): void {
    this.values.release();
    this.apply(this.history.redo());
  }

  remember(changes: Partial<Memory>): void {
    this.memory.value = { ...this.memory.value, ...changes };
    this.store({ type: 'remember', memory: this.memory.value });
  }

  private store(command: Command): void {
    this.stored++;
    this.connection.send(command);
  }

  private get setup(): Setup {
    return { preset: this.preset.value, parameters: soundParameters(this.values.plain.value) };
  }

  private change(name: string, { numbers, preset, sides }: Change): void {
    this.values.release();
    const ids = idsOf(numbers).filter((id) => numbers[id] !== this.values.get(id));
    const pick = (valueOf: (id: ParameterId) => number): Numbers =>
      Object.fromEntries(ids.map((id) => [id, valueOf(id)]));
    const { side, spare } = this.memory.value;
    const before = {
      numbers: pick((id) => this.values.get(id)),
      preset: preset && this.preset.value,
      sides: sides && { side, spare },
    };
    const after = { numbers: pick((id) => numbers[id]), preset, sides };
    if (JSON.stringify(before) === JSON.stringify(after)) return;
    this.history.add({ name, before, after });
    this.apply(after);
  }

  private apply(change: Change | undefined): void {
    batch(() => {
      if (change?.preset) {
        this.preset.value = change.preset;
        this.store({ type: 'preset', preset: change.preset });
      }
      if (change?.sides) this.remember({ side: change.sides.side, spare: change.sides.spare });
      this.values.restore(change?.numbers ?? {});
    });
  }

  /** Bypass and the auditions are ways of listening, and no part of the history. */
  private recordEdit(before: Numbers, after: Numbers): void {
    const ids = idsOf(before).filter((id) => parameterFor(id).role === 'sound' && before[id] !== after[id]);
    const pick = (from: Numbers): Change => ({ numbers: Object.fromEntries(ids.map((id) => [id, from[id]])) });
    const last = ids.at(-1);
    if (last) this.history.add({ name: fullName(parameterFor(last)), before: pick(before), after: pick(after) });
  }

  private receive({ values, performed, stored, status, preset, memory, kept }: StateUpdate): void {
    batch(() => {
      this.values.receive(values, performed);
      if (JSON.stringify(status) !== JSON.stringify(this.status.value)) this.status.value = status;
      if (preset && stored === this.stored) this.preset.value = preset;
      if (memory !== undefined && stored === this.stored) this.memory.value = readMemory(memory);
      if (kept) {
        const { steps, unfolded, seenRestarts, dismissed } = JSON.parse(kept) as Kept;
        this.history.steps.value = steps;
        this.unfolded.value = unfolded;
        this.seenRestarts.value = seenRestarts;
        this.dismissed.value = dismissed;
      }
      if (this.link.value !== 'open') this.frames.ask();
      this.link.value = 'open';
    });
  }
}

export const EditorContext = createContext<Editor | undefined>(undefined);

export function useEditor(): Editor {
  const editor = useContext(EditorContext);
  if (!editor) throw new Error('This component belongs inside an EditorContext');
  return editor;
}
