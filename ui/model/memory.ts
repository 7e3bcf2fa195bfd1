// What the editor stores in the host's state. docs/editor.md describes it.
import { soundParameters, toPreset, type Preset } from '../../presets/format.ts';
import { SOUND_PARAMETERS } from '../../presets/schema.ts';
import { isValid } from '../../dsp/parameters/values.ts';

const VERSION = 1;
export const DISTANCE_RANGE_CM = [10, 1000] as const;

/** A preset as it was loaded, and the plain values that were set since. */
export interface Setup {
  readonly preset: Preset;
  readonly parameters: Preset['parameters'];
}

export interface Memory {
  readonly version: number;
  /** The side of A/B that is playing. */
  readonly side: 'A' | 'B';
  /** The other side, once it has been used. */
  readonly spare?: Setup;
  /** From the listener to the loudspeakers. The sound depends only on the angle that it gives. */
  readonly distanceCm: number;
}

function readSetup(stored: Partial<Setup> | undefined): Setup | undefined {
  const known = SOUND_PARAMETERS.filter((parameter) => isValid(parameter, stored?.parameters?.[parameter.id]));
  const parameters = Object.fromEntries(known.map(({ id }) => [id, stored?.parameters?.[id] ?? 0]));
  try {
    // A parameter that is newer than the memory takes the value that the migrated preset gives it.
    const preset = toPreset(stored?.preset);
    return { preset, parameters: soundParameters({ ...preset.parameters, ...parameters }) };
  } catch {
    return undefined;
  }
}

/** The one place where stored memory becomes the current version. What is missing or damaged gets its default. */
export function readMemory(stored: unknown): Memory {
  const {
    side,
    spare,
    distanceCm = NaN,
    ...rest
  } = (typeof stored === 'object' ? { ...stored } : {}) as Partial<Memory>;
  return {
    ...rest,
    version: VERSION,
    side: side === 'B' ? 'B' : 'A',
    spare: spare && readSetup(spare),
    distanceCm: distanceCm >= DISTANCE_RANGE_CM[0] && distanceCm <= DISTANCE_RANGE_CM[1] ? Number(distanceCm) : 50,
  };
}
