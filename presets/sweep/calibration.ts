// A microphone's calibration file, as miniDSP, Dayton Audio and REW write it: some titles, then a frequency and the
// microphone's own level on each line, and perhaps a phase.
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import { formatHz } from '../derive.ts';
import { PresetError } from '../error.ts';
import type { Point } from '../measurement/curve.ts';
import { hertzPerUnit } from '../measurement/header.ts';
import { readTable } from '../measurement/table.ts';

export interface Calibration {
  readonly name: string;
  /** Points of [Hz, dB], to be subtracted from what the microphone recorded. */
  readonly points: readonly Point[];
}

const JUDGED_HZ = [100, 10000];
/** Between those, no microphone that is worth a calibration strays further from its level at 1 kHz, or that from 0 dB. */
const [MAX_DEVIATION_DB, MAX_OFFSET_DB] = [15, 60];

const notACalibration = (reason: string): PresetError =>
  new PresetError(`This is not a microphone's calibration: ${reason}`);

export function readCalibration(input: Uint8Array | string, name: string): Calibration {
  let columns;
  try {
    ({ columns } = readTable(input));
  } catch (error) {
    const { message } = error as Error;
    if (message.includes('is not text')) throw notACalibration('it is not text');
    throw new PresetError(message.replace('a measurement', "a microphone's calibration"));
  }
  const [frequencies, levels] = columns;
  const [unread] = [...frequencies.unread, ...levels.unread];
  if (unread) throw notACalibration(`line ${unread.line} has something other than a number`);
  const points = frequencies.values
    .map((value, row): Point => [value * hertzPerUnit(frequencies.label), levels.values[row]])
    .filter(([hz, db]) => hz > 0 && !isNaN(db))
    .sort((a, b) => a[0] - b[0]);
  if (!(points[0]?.[0] <= 1000 && points[points.length - 1][0] >= 5000))
    throw notACalibration('its first column does not hold frequencies from 1 to 5 kHz');
  const referenceDb = levelAt(points, 1000);
  if (Math.abs(referenceDb) > MAX_OFFSET_DB) throw notACalibration(`it has ${referenceDb.toFixed(0)} dB at 1 kHz`);
  const far = points.find(
    ([hz, db]) => hz >= JUDGED_HZ[0] && hz <= JUDGED_HZ[1] && Math.abs(db - referenceDb) > MAX_DEVIATION_DB,
  );
  if (far) throw notACalibration(`at ${formatHz(far[0])} it is over ${MAX_DEVIATION_DB} dB from its level at 1 kHz`);
  return { name, points: points.map(([hz, db]) => [hz, db - referenceDb]) };
}
