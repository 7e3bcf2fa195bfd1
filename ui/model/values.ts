import { batch, computed, signal } from '@preact/signals';
import {
  checkedId,
  PARAMETERS,
  slotOf,
  type KnownParameter,
  type ParameterId,
  type ValueOf,
} from '../../dsp/parameters/table.ts';
import { rangeOf, toNumber, toPlain } from '../../dsp/parameters/values.ts';
import type { Connection } from '../connection.ts';

/** The audio path's numbers, by id. */
export type Numbers = Readonly<Record<string, number>>;

export const idsOf = (numbers: Numbers): ParameterId[] => Object.keys(numbers).map(checkedId);

const SLOTS = new Map(PARAMETERS.map(({ id }, slot) => [id, slot]));
const slotFor = (id: ParameterId): number => SLOTS.get(id) ?? slotOf(id);

export const parameterFor = (id: ParameterId): KnownParameter => PARAMETERS[slotFor(id)];

/** The parameters' values, and the gestures that change them. An edit shows at once, before the engine confirms it. */
export class Values {
  private readonly signals = PARAMETERS.map((parameter) => signal(toNumber(parameter, parameter.default)));
  readonly plain = computed(() =>
    Object.fromEntries(PARAMETERS.map((parameter) => [parameter.id, toPlain(parameter, this.get(parameter.id))])),
  );
  private readonly connection: Connection;
  private readonly onEdit: (before: Numbers, after: Numbers) => void;
  /** For each parameter that the user is holding, the value that it had. */
  private readonly held = new Map<ParameterId, number>();
  private readonly lastPerformed = PARAMETERS.map(() => 0);
  private performed = 0;

  /** `onEdit` is called when a gesture ends. */
  constructor(connection: Connection, onEdit: (before: Numbers, after: Numbers) => void) {
    this.connection = connection;
    this.onEdit = onEdit;
  }

  get(id: ParameterId): number {
    return this.signals[slotFor(id)].value;
  }

  plainOf<Id extends ParameterId>(id: Id): ValueOf<Id> {
    return toPlain(parameterFor(id), this.get(id)) as ValueOf<Id>;
  }

  /** Takes hold of a parameter, until `release`. */
  hold(id: ParameterId): void {
    if (this.held.has(id)) return;
    this.held.set(id, this.signals[slotFor(id)].peek());
    this.connection.send({ type: 'begin', id });
  }

  /** Holds a parameter and moves it, within its range. */
  move(id: ParameterId, wanted: number): void {
    const slot = slotFor(id);
    const [min, max] = rangeOf(PARAMETERS[slot]);
    const value = Math.min(max, Math.max(min, wanted));
    if (value === this.signals[slot].peek()) return;
    this.hold(id);
    this.signals[slot].value = value;
    this.lastPerformed[slot] = ++this.performed;
    this.connection.send({ type: 'perform', id, value });
  }

  /** Lets go of all that is held, as one edit. */
  release(): void {
    const before = Object.fromEntries(this.held);
    const after = Object.fromEntries(idsOf(before).map((id) => [id, this.signals[slotFor(id)].peek()]));
    this.endGestures();
    this.onEdit(before, after);
  }

  /** One whole edit. */
  set(id: ParameterId, value: number): void {
    this.release();
    this.move(id, value);
    this.release();
  }

  /** Sets several values by gestures, without calling `onEdit`. */
  restore(numbers: Numbers): void {
    batch(() => idsOf(numbers).forEach((id) => this.move(id, numbers[id])));
    this.endGestures();
  }

  /** The engine's values, but for those that it gave before it had the page's latest edits. */
  receive(values: readonly number[], performed: number): void {
    PARAMETERS.forEach(({ id }, slot) => {
      if (!this.held.has(id) && this.lastPerformed[slot] <= performed) this.signals[slot].value = values[slot];
    });
  }

  /** The engine has ended the gestures, and counts from 0 on the next connection. */
  disconnect(): void {
    this.held.clear();
    this.lastPerformed.fill(0);
    this.performed = 0;
  }

  private endGestures(): void {
    for (const id of this.held.keys()) this.connection.send({ type: 'end', id });
    this.held.clear();
  }
}
