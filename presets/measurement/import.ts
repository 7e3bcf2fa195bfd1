// From a measurement's file to a preset. Like the format, this needs no Node.
import { bassFor, checkCutoff, fitCutoff, formatHz, trebleFor, type Derived } from '../derive.ts';
import { PresetError } from '../error.ts';
import { nameFromFile, soundParameters, toPreset } from '../format.ts';
import { FORMAT_VERSION, type Loudspeaker, type Preset } from '../schema.ts';
import type { Curve, Point } from './curve.ts';
import { analyseImpedance, looksLikeImpedance } from './impedance.ts';
import type { Band } from './knee.ts';
import { withNotes } from './notes.ts';
import { analyseResponse } from './response.ts';

type Kind = 'response' | 'impedance';

export interface CurveOptions {
  /** Without its folder: the preset records it as the source. */
  readonly fileName: string;
  readonly name?: string;
  /** In place of the one that is found. */
  readonly cutoffHz?: number;
}

interface Measurement {
  readonly curve: Curve;
  /** The text above the numbers. */
  readonly preamble: string;
}

interface Analysis {
  /** The cutoff and how it was found; or else why there is none. */
  readonly cutoff: { readonly hz: number; readonly method: string } | string;
  readonly loudspeaker: Loudspeaker;
  readonly parameters?: Preset['parameters'];
  readonly findings: readonly string[];
  readonly warnings?: readonly string[];
}

/** A curve that falls less than this may have only a dip at its end. */
const CLEAR_ROLL_OFF_DB = 6;

/** By the column's unit, then by the file's extension and titles, and last by the curve's shape. */
function kindOf({ quantity, points }: Curve, preamble: string, fileName: string): Kind {
  if (quantity === 'impedance') return 'impedance';
  if (quantity === 'decibels' || quantity === 'pressure' || /\.frd$/i.test(fileName)) return 'response';
  if (/\.zma$/i.test(fileName)) return 'impedance';
  const named = /imped|(?<![a-z])(z|zma)(?![a-z])/i.test(`${fileName} ${preamble}`);
  const positive = points.every(([, value]) => value > 0);
  const beyondDecibels = points.some(([, value]) => value > 200);
  return looksLikeImpedance(points) || (named && positive && beyondDecibels) ? 'impedance' : 'response';
}

/** The curve in dB. */
export function levelsOf({ points, quantity, column }: Curve): readonly Point[] {
  if (quantity === 'pressure')
    return points.map(([hz, pressure]) => [hz, 20 * Math.log10(Math.max(1e-10, Math.abs(pressure)))]);
  if (
    quantity !== 'decibels' &&
    points.every(([, value]) => value >= 0 && value <= 2) &&
    points[0][1] < points[points.length >> 1][1] / 4
  ) {
    throw new PresetError(
      `Column ${column} is ambiguous: its levels look linear. Put their unit (Pa, V or dB) in a header`,
    );
  }
  return points;
}

function fromResponse(points: readonly Point[], source: string): Analysis {
  const response = analyseResponse(points);
  const { cutoffHz, passBand, midrange, sloping, depthDb, ragged, topHz } = response;
  const shallow = `The curve falls only ${depthDb.toFixed(1)} dB below the pass band, so the cutoff is uncertain`;
  const method = sloping ? 'the knee under a rising pass band' : 'the -3 dB point';
  const describe = ({ db, lowHz, highHz }: Band): string =>
    `${(Math.round(10 * db) / 10 || 0).toFixed(1)} dB from ${formatHz(lowHz)} to ${formatHz(highHz)}`;
  return {
    cutoff: cutoffHz
      ? { hz: cutoffHz, method: `${method}${ragged ? ', with the ragged curve smoothed over 2/3 octave' : ''}` }
      : `The curve never rolls off: it is in its pass band from its first point, at ${formatHz(points[0][0])}`,
    loudspeaker: { response: { basis: 'measured', source, points: response.points } },
    parameters: trebleFor(topHz ?? points[points.length - 1][0]),
    findings: [
      `Pass band: ${describe(passBand)}`,
      `Midrange, the stored curve's 0 dB: ${describe(midrange)}`,
      ...(topHz ? [`Treble: 10 dB down at ${formatHz(topHz)}`] : []),
    ],
    warnings: cutoffHz && depthDb < CLEAR_ROLL_OFF_DB ? [shallow] : [],
  };
}

function fromImpedance({ points }: Curve, source: string): Analysis {
  const impedance = analyseImpedance(points);
  if (!impedance) {
    const cutoff = "This is not a loudspeaker's impedance: it has no resonance between 5 and 5000 Hz";
    return { cutoff, loudspeaker: {}, findings: [] };
  }
  const { resonanceHz, ohms, vented, driver } = impedance;
  const method = vented ? "a vented box's tuning, between two peaks of the impedance" : 'the resonance';
  return {
    cutoff: { hz: resonanceHz, method },
    loudspeaker: driver ? { thieleSmall: { basis: 'measured', source, ...driver } } : {},
    findings: [
      `Resonance: ${formatHz(resonanceHz)}, ${ohms.toFixed(1)} ohms`,
      ...(driver ? [`Driver: Qts ${driver.qts}, Qes ${driver.qes}, Re ${driver.reOhms} ohms`] : []),
    ],
  };
}

/** `otherwise` is added to the refusal where there is no cutoff. */
function presetFrom({ cutoff: found, ...analysis }: Analysis, options: CurveOptions, otherwise = ''): Derived {
  const { fileName } = options;
  const cutoff = options.cutoffHz === undefined ? found : { hz: checkCutoff(options.cutoffHz), method: 'set by hand' };
  if (typeof cutoff === 'string')
    throw new PresetError(`${cutoff}${otherwise}. To use it all the same, give the cutoff yourself`);
  const { cutoffHz, warnings } = cutoff === found ? fitCutoff(cutoff.hz) : { cutoffHz: cutoff.hz, warnings: [] };
  const origin =
    cutoff === found ? { basis: 'measured', source: `${fileName}: ${cutoff.method}` } : { source: 'Set by hand' };
  const overridden = cutoff === found || typeof found === 'string' ? '' : `; the file gives ${formatHz(found.hz)}`;
  return {
    preset: toPreset({
      version: FORMAT_VERSION,
      name: options.name ?? nameFromFile(fileName),
      parameters: soundParameters({ ...bassFor(cutoffHz), ...analysis.parameters }),
      loudspeaker: { cutoff: origin, ...analysis.loudspeaker },
    }),
    findings: [...analysis.findings, `Cutoff: ${cutoffHz} Hz (${cutoff.method}${overridden})`],
    warnings: [...(analysis.warnings ?? []), ...warnings],
  };
}

/** A preset from a response in [Hz, dB], in rising order and at any level. Throws a PresetError if it gives no cutoff. */
export const presetFromResponse = (points: readonly Point[], options: CurveOptions): Derived =>
  presetFrom(fromResponse(points, options.fileName), options);

/** Throws a PresetError that says why, if the curve is ambiguous, is not a loudspeaker's or gives no cutoff. */
export function importCurve(
  { curve, preamble }: Measurement,
  options: CurveOptions & { kind?: Kind },
): Derived & { kind: Kind } {
  const { fileName } = options;
  if (options.kind === undefined && /sens factor/i.test(preamble)) {
    throw new PresetError("This is not a loudspeaker's response: it is a microphone's calibration");
  }
  const kind = options.kind ?? kindOf(curve, preamble, fileName);
  const { points, column, otherColumns } = curve;
  const analysis = kind === 'impedance' ? fromImpedance(curve, fileName) : fromResponse(levelsOf(curve), fileName);
  const choice = otherColumns && `. That is column ${column}, and the file also has ${otherColumns}`;
  const range = `${formatHz(points[0][0])} to ${formatHz(points[points.length - 1][0])}`;
  return withNotes(
    { ...presetFrom(analysis, options, choice), kind },
    {
      findings: [
        `Read: ${kind} in column ${column}, ${points.length} points from ${range}`,
        ...(otherColumns ? [`Other columns: ${otherColumns}`] : []),
      ],
      warnings: curve.warnings,
    },
  );
}
