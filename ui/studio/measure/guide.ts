import { batch, computed, signal } from '@preact/signals';
import type { Channels } from '../../../dsp/blocks/block.ts';
import type { Preset } from '../../../presets/format.ts';
import type { Point } from '../../../presets/measurement/curve.ts';
import {
  checkLevel,
  curveThrough,
  LEVEL_CHECK,
  outcomeOf,
  sweepThrough,
  type Level,
} from '../../../presets/sweep/checks.ts';
import type { NamedTake } from '../../../presets/sweep/import.ts';
import { MEASUREMENT, SIDES, testSignal, type Side } from '../../../presets/sweep/signal.ts';
import { analyseTake, search, type Recording } from '../../../presets/sweep/take.ts';
import { Measurement } from '../../measure/measurement.ts';
import { capitalised, messageOf } from '../../text.ts';
import { Rig, type Choice } from './rig.ts';

export const STEPS = ['Devices', 'Level', 'Sweeps', 'Result'] as const;
type Step = (typeof STEPS)[number];
type BySide<Value> = Readonly<Partial<Record<Side, Value>>>;
type Play = (doing: string, signal: (rateHz: number) => Channels) => Promise<Recording>;

/** The measurement of this computer's loudspeakers, step by step. It outlives its dialog, so closing that loses nothing. */
export class Guide {
  readonly measurement = new Measurement('This computer');
  readonly step = signal<Step>('Devices');
  readonly devices = signal<readonly MediaDeviceInfo[]>([]);
  readonly choice = signal<Choice>({ input: '', output: '' });
  readonly rig = signal<Rig | undefined>(undefined);
  /** What is playing, in words; empty if nothing is. */
  readonly playing = signal('');
  readonly fault = signal('');
  readonly levels = signal<BySide<Level>>({});
  /** The sides to measure: none unless the level check passed. A device may have only one loudspeaker. */
  readonly sides = computed(() => {
    const heard = SIDES.filter((side) => this.levels.value[side]?.verdict !== 'silent');
    return heard.every((side) => this.levels.value[side]?.verdict === 'good') ? heard : [];
  });
  /** The takes from where the microphone now stands. */
  readonly here = signal<BySide<NamedTake>>({});
  private readonly through = signal<{ preset: Preset; curves: Point[][] } | undefined>(undefined);
  /** What the second sweep showed, for as long as the preset is the one that it went through. */
  readonly outcome = computed(() => {
    const { preset, curves = [] } = this.through.value ?? {};
    if (!preset || preset !== this.measurement.derived?.preset) return undefined;
    return outcomeOf(preset, Object.values(this.here.value), curves, this.measurement.calibration.value);
  });
  private place = 1;
  private running = new AbortController();

  /** Opens the devices, which asks for the user's permission. Other devices need a new level check. */
  connect(choice = this.choice.value): void {
    this.run(async (stop) => {
      this.release();
      if (choice !== this.choice.value) this.restart();
      this.choice.value = choice;
      await this.open(stop);
    });
  }

  /** The volume may have changed, so earlier takes no longer count. */
  checkLevels(): void {
    this.perform(async (play) => {
      this.forgetTakes();
      for (const side of SIDES) {
        const recording = await play(`Checking the level on the ${side}`, (rateHz) =>
          testSignal(LEVEL_CHECK, side, rateHz),
        );
        this.levels.value = { ...this.levels.value, [side]: checkLevel(recording) };
      }
    });
  }

  /** Measures the sides that have no good take from this place yet, and then the result. */
  measure(): void {
    this.perform(async (play) => {
      for (const side of this.sides.value.filter((each) => !this.here.value[each])) {
        const recording = await play(`Measuring the ${side} loudspeaker`, (rateHz) =>
          testSignal(MEASUREMENT, side, rateHz),
        );
        const take = { ...analyseTake(search(recording)), name: `${capitalised(side)}, place ${this.place}` };
        this.here.value = { ...this.here.value, [side]: take };
        this.measurement.takes.value = [...this.measurement.takes.value, take];
      }
      this.step.value = 'Result';
      await this.sweepThroughPreset(play);
    });
  }

  checkPreset(): void {
    this.perform((play) => this.sweepThroughPreset(play));
  }

  addPlace(): void {
    this.place++;
    this.through.value = undefined;
    this.here.value = {};
    this.show('Sweeps');
  }

  restart(): void {
    this.show('Devices');
    this.forgetTakes();
  }

  show(step: Step): void {
    this.fault.value = '';
    this.step.value = step;
  }

  /** Silences whatever is playing, at once. */
  stop(): void {
    this.running.abort();
    this.playing.value = '';
  }

  /** Gives the microphone back. */
  close(): void {
    this.stop();
    this.release();
  }

  private forgetTakes(): void {
    batch(() => {
      this.place = 1;
      this.levels.value = this.here.value = {};
      this.measurement.takes.value = [];
      this.measurement.cutoff.value = '';
    });
  }

  private release(): void {
    this.rig.value?.close();
    this.rig.value = undefined;
  }

  private async open(stop: AbortSignal): Promise<Rig> {
    // The list has names only once permission is given, and is needed most if the default device does not open.
    const rig = await Rig.open(this.choice.value).finally(() => this.listDevices());
    if (stop.aborted) rig.close();
    stop.throwIfAborted();
    this.rig.value = rig;
    return rig;
  }

  private listDevices(): void {
    void navigator.mediaDevices.enumerateDevices().then((devices) => (this.devices.value = devices));
  }

  private async sweepThroughPreset(play: Play): Promise<void> {
    const preset = this.measurement.derived?.preset;
    if (!preset) return;
    const curves = [];
    for (const [side, take] of Object.entries(this.here.value)) {
      const doing = `Sweeping the ${side} loudspeaker through the preset`;
      curves.push(curveThrough(await play(doing, (rateHz) => sweepThrough(preset, side as Side, rateHz)), take));
    }
    this.through.value = { preset, curves };
  }

  private perform(task: (play: Play) => Promise<void>): void {
    this.run(async (stop) => {
      const rig = this.rig.value ?? (await this.open(stop));
      await task((doing, signalAt) => {
        stop.throwIfAborted();
        this.playing.value = doing;
        return rig.play(signalAt(rig.rateHz), stop);
      });
    });
  }

  /** Ends the task before it. A failure becomes the fault, unless the user stopped it. */
  private run(task: (stop: AbortSignal) => Promise<void>): void {
    this.stop();
    const { signal: stop } = (this.running = new AbortController());
    this.fault.value = '';
    void task(stop)
      .catch((error: unknown) => stop.aborted || (this.fault.value = messageOf(error)))
      .then(() => stop.aborted || (this.playing.value = ''));
  }
}
