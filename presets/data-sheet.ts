import { closedBox, relativeTravel, responseDb, sensitivityDb, type ClosedBox } from './closed-box.ts';
import { bassFor, checkCutoff, fitCutoff, formatHz, type Derived } from './derive.ts';
import { PresetError } from './error.ts';
import { soundParameters, toPreset } from './format.ts';
import { FORMAT_VERSION, type ThieleSmall } from './schema.ts';

export interface DataSheetOptions {
  readonly name: string;
  readonly source?: string;
  readonly cutoffHz?: number;
}

function describeTravel(box: ClosedBox, { xmaxMm }: ThieleSmall): string {
  const { fullScaleTravelMm, cutoffHz } = box;
  if (!fullScaleTravelMm) return 'Excursion: needs Vas, Re, Sd and the voltage';
  const [low, atCutoff] = [1, relativeTravel(box, cutoffHz)].map((part) => (part * fullScaleTravelMm).toPrecision(3));
  const rated = xmaxMm ? `; rated ${xmaxMm} mm` : '';
  return `Excursion at full scale: ${low} mm far below resonance, ${atCutoff} mm at the cutoff${rated}`;
}

function describeBox(box: ClosedBox, driver: ThieleSmall): string[] {
  const { resonanceHz, q, cutoffHz, efficiency } = box;
  const levels = [0.25, 0.5, 1, 2]
    .map((ratio) => ratio * resonanceHz)
    .map((hz) => `${responseDb(box, hz).toFixed(1)} dB at ${formatHz(hz)}`);
  return [
    `Resonance in the box: ${formatHz(resonanceHz)}, Q ${q.toFixed(2)}`,
    `Response: ${levels.join(', ')}`,
    `Cutoff (-3 dB): ${formatHz(cutoffHz)}`,
    efficiency
      ? `Efficiency: ${(100 * efficiency).toPrecision(2)} %, or ${sensitivityDb(efficiency).toFixed(1)} dB SPL for 1 W at 1 m`
      : 'Efficiency: needs Qes and Vas',
    describeTravel(box, driver),
  ];
}

/** A preset for a driver in a closed box. Throws a PresetError that names a figure which is out of range. */
export function presetFromDataSheet(driver: ThieleSmall, options: DataSheetOptions): Derived {
  const thieleSmall = { basis: 'published', source: options.source, ...driver } as const;
  const checked = toPreset({
    version: FORMAT_VERSION,
    name: options.name,
    parameters: {},
    loudspeaker: { thieleSmall },
  });
  if (driver.qes && driver.qes < driver.qts) {
    throw new PresetError(`Qes (${driver.qes}) cannot be under Qts (${driver.qts}): are they swapped?`);
  }
  const box = closedBox(driver);
  const given = options.cutoffHz !== undefined;
  const { cutoffHz, warnings } = fitCutoff(given ? checkCutoff(options.cutoffHz) : box.cutoffHz);
  const cutoff = given
    ? { source: 'Set by hand' }
    : ({ basis: 'published', source: 'The -3 dB point of the closed box' } as const);
  return {
    preset: {
      ...checked,
      parameters: soundParameters(bassFor(cutoffHz)),
      loudspeaker: { cutoff, thieleSmall },
    },
    findings: describeBox(box, driver),
    warnings,
  };
}
