// `bantam preset import` with several recordings, or with a microphone's calibration.
import { basename } from 'node:path';
import { PresetError } from '../../presets/error.ts';
import type { Source } from '../../presets/import/source.ts';
import { MAX_MEASUREMENT_BYTES } from '../../presets/measurement/table.ts';
import { BadTake } from '../../presets/sweep/bad-take.ts';
import { readCalibration, type Calibration } from '../../presets/sweep/calibration.ts';
import type { NamedTake } from '../../presets/sweep/import.ts';
import { printWarning } from '../terminal.ts';
import { withFile } from './load.ts';

export const loadCalibration = (path: string): Promise<Calibration> =>
  withFile(
    path,
    () => MAX_MEASUREMENT_BYTES,
    async (bytes) => readCalibration(bytes, basename(path)),
  );

export function takeOf(source: Source, column: string | undefined): NamedTake {
  if (source.take) return source.take(column);
  throw new PresetError(
    "This is not a recording of the sweep, and only those are averaged. A microphone's calibration goes after --calibration",
  );
}

/** A bad take is named and left out. Any other fault ends the import, and so does having no good take. */
export async function goodTakes(
  paths: readonly string[],
  read: (path: string) => Promise<NamedTake>,
): Promise<NamedTake[]> {
  const takes = [];
  for (const path of paths) {
    try {
      takes.push(await read(path));
    } catch (error) {
      if (!(error instanceof PresetError && error.cause instanceof BadTake)) throw error;
      printWarning(`not used: ${error.message}`);
    }
  }
  if (takes.length === 0) throw new PresetError(`None of the ${paths.length} recordings can be used`);
  return takes;
}
