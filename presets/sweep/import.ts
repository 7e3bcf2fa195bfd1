// From takes to a preset.
import { levelAt } from '../../dsp/loudspeaker/profile.ts';
import type { NumberParameter } from '../../dsp/parameters/parameter.ts';
import { findParameter } from '../../dsp/parameters/table.ts';
import { formatHz, type Derived } from '../derive.ts';
import { nameFromFile, toPreset } from '../format.ts';
import type { Point } from '../measurement/curve.ts';
import { presetFromResponse, type CurveOptions } from '../measurement/import.ts';
import { withNotes } from '../measurement/notes.ts';
import { averageCurve, lowestLimits } from './average.ts';
import type { Calibration } from './calibration.ts';
import { broadbandLimitDb, unheldLimits } from './drive.ts';
import { MAX_COMPRESSION_DB, MAX_DISTORTION } from './limits.ts';
import { LOUD_DB } from './signal.ts';
import type { Take } from './take.ts';

export interface NamedTake extends Take {
  /** Its file's name, without the folder. */
  readonly name: string;
  /** What was wrong with the file. */
  readonly damage?: readonly string[];
}

export interface TakeOptions extends Omit<CurveOptions, 'fileName'> {
  readonly calibration?: Calibration;
}

const CEILING = findParameter('limiter.ceiling') as NumberParameter;
const CRITERION = `${100 * MAX_DISTORTION}% distortion or ${MAX_COMPRESSION_DB} dB compression`;
const ONE_VOLUME = 'They hold only for the volume setting that was measured';
const UNCALIBRATED =
  "The microphone is not calibrated, so its own response is taken for the loudspeaker's. A phone's or a laptop's " +
  'microphone can lack bass, which raises the cutoff, and can be several dB off in the treble. The drive limits are not affected';

/** The loudspeaker's own curve: the average of the takes, less the microphone's. */
export const curveOf = (takes: readonly Pick<Take, 'curve'>[], calibration?: Calibration): Point[] =>
  averageCurve(takes.map(({ curve }) => curve)).map(([hz, db]) => [
    hz,
    db - (calibration ? levelAt(calibration.points, hz) : 0),
  ]);

function describe({ name, curve, peakDb, signalToNoiseDb, clockPpm }: NamedTake): string {
  const range = `${formatHz(curve[0][0])} to ${formatHz(curve[curve.length - 1][0])}`;
  const figures = `peak ${peakDb.toFixed(0)} dBFS, ${signalToNoiseDb.toFixed(0)} dB above the noise`;
  return `${name}: ${range}, ${figures}, clock ${10 * Math.round(clockPpm / 10) || 0} ppm`;
}

/** Keeps the limits in the preset, and switches on what holds them. */
function withLimits({ preset, findings, warnings }: Derived, limits: readonly Point[], source: string): Derived {
  if (limits.length < 2) {
    const none = 'The quiet sweeps were too near the noise to show how hard the device can be driven';
    return { preset, findings, warnings: [...warnings, `${none}: protection assumes a typical loudspeaker`] };
  }
  const [lowestHz, lowestDb] = limits.reduce((lowest, point) => (point[1] <= lowest[1] ? point : lowest));
  const ceilingDb = Math.max(CEILING.min, Math.min(CEILING.default, broadbandLimitDb(limits)));
  const drive = { basis: 'measured', source: `${source}: ${CRITERION}. ${ONE_VOLUME}`, points: limits };
  const found =
    lowestDb < 0 ? `the lowest is ${lowestDb} dBFS at ${formatHz(lowestHz)}` : `none was reached up to ${LOUD_DB} dBFS`;
  const unheld = unheldLimits(limits).map(([hz, db]) => `${db} dBFS at ${formatHz(hz)}`);
  return {
    preset: toPreset({
      ...preset,
      parameters: { ...preset.parameters, 'protect.on': true, 'limiter.ceiling': ceilingDb },
      loudspeaker: { ...preset.loudspeaker, drive },
    }),
    findings: [...findings, `Drive limits (${CRITERION}): ${found}. ${ONE_VOLUME}`],
    warnings: [
      ...warnings,
      ...(ceilingDb < CEILING.default
        ? [
            `The treble is limited from ${ceilingDb} dBFS too, so the limiter's ceiling is set there. If it was the recorder that limited, turn that off and measure again`,
          ]
        : []),
      ...(unheld.length > 0
        ? [
            `Protection does not hold these limits, which are not the cone's: ${unheld.join(', ')}. They come from a rattle, the amplifier, or a noise during the loud sweep`,
          ]
        : []),
    ],
  };
}

/** Throws a PresetError if the curve gives no cutoff. */
export function presetFromTakes(takes: readonly NamedTake[], { calibration, ...options }: TakeOptions): Derived {
  const names = takes.map(({ name }) => name).join(', ');
  const source = `${names} (sweep, ${calibration ? `microphone ${calibration.name}` : 'uncalibrated microphone'})`;
  const curve = curveOf(takes, calibration);
  const name = options.name ?? nameFromFile(takes[0].name);
  const derived = presetFromResponse(curve, { ...options, name, fileName: source });
  const end = `Nothing was recorded above ${formatHz(curve[curve.length - 1][0])}, so the treble above it is unknown. A sample rate or a codec ends there, in the recorder or in the device`;
  return withNotes(withLimits(derived, lowestLimits(takes.map(({ limits }) => limits)), names), {
    findings: [
      ...takes.map(describe),
      ...(takes.length > 1 ? [`Averaged: ${takes.length} recordings`] : []),
      ...(calibration ? [`Microphone: ${calibration.name}, ${calibration.points.length} points`] : []),
    ],
    warnings: [
      ...takes.flatMap(({ name: file, damage = [] }) => damage.map((fault) => `${file} is faulty: ${fault}`)),
      ...(calibration ? [] : [UNCALIBRATED]),
      ...(takes.every(({ bandLimited }) => bandLimited) ? [end] : []),
    ],
  });
}
