import { computed, signal } from '@preact/signals';
import { fromText } from '../../dsp/parameters/values.ts';
import type { Derived } from '../../presets/derive.ts';
import { readCalibration, type Calibration } from '../../presets/sweep/calibration.ts';
import { presetFromTakes, type NamedTake } from '../../presets/sweep/import.ts';
import { parameterFor } from '../model/values.ts';
import { messageOf } from '../text.ts';

const MAX_CALIBRATION_BYTES = 5_000_000;

/** The takes of one device, and the preset that they give. */
export class Measurement {
  readonly takes = signal<readonly NamedTake[]>([]);
  readonly calibration = signal<Calibration | undefined>(undefined);
  /** As typed; empty for the one that is found. */
  readonly cutoff = signal('');
  /** The preset, or why there is none. */
  readonly result = computed<Derived | string | undefined>(() => this.derive());
  private readonly name: string | undefined;

  /** Without a `name`, the preset has the first take's. */
  constructor(name?: string) {
    this.name = name;
  }

  get derived(): Derived | undefined {
    return typeof this.result.value === 'object' ? this.result.value : undefined;
  }

  async calibrate(file: File): Promise<void> {
    if (file.size > MAX_CALIBRATION_BYTES) throw new Error("It is too large to be a microphone's calibration");
    this.calibration.value = readCalibration(new Uint8Array(await file.arrayBuffer()), file.name);
  }

  private derive(): Derived | string | undefined {
    const [takes, calibration, cutoff] = [this.takes.value, this.calibration.value, this.cutoff.value.trim()];
    if (takes.length === 0) return undefined;
    const cutoffHz = fromText(parameterFor('speaker.cutoff'), cutoff) as number | undefined;
    if (cutoff && cutoffHz === undefined) return 'The cutoff is a frequency, such as 180 Hz';
    try {
      return presetFromTakes(takes, { name: this.name, calibration, cutoffHz });
    } catch (error) {
      return messageOf(error);
    }
  }
}
