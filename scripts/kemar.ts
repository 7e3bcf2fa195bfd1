// Writes dsp/widen/kemar.as.ts from the MIT KEMAR measurements. Needs Debian's libmysofa1 and libmysofa-utils.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { inRoot } from './build/paths.ts';

const SOFA_FILE = '/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa';
const [STEP_DEGREES, MAX_DEGREES, STEP_HZ, POINTS] = [5, 60, 250, 64];

export interface Head {
  readonly rateHz: number;
  /** The impulse response at the left ear from a measured azimuth of the horizontal plane; left is positive. */
  leftEar(degrees: number): number[];
}

/** The measured head is symmetric: its right ear's responses mirror the left one's. */
export function readKemar(): Head {
  const json = execFileSync('mysofa2json', [SOFA_FILE], { maxBuffer: 2 ** 28, encoding: 'utf8' });
  const variables = JSON.parse(json).Variables as Record<string, { Values: number[]; Dimensions: number[] }>;
  const positions = variables.SourcePosition.Values;
  const { Values: samples, Dimensions: sizes } = variables['Data.IR'];
  const leftEar = (degrees: number): number[] => {
    const at = positions.findIndex(
      (azimuth, n) => n % 3 === 0 && azimuth === (degrees + 360) % 360 && positions[n + 1] === 0,
    );
    if (at < 0) throw new RangeError(`The head was not measured at ${degrees} degrees`);
    const start = (at / 3) * sizes[1] * sizes[2];
    return samples.slice(start, start + sizes[2]);
  };
  return { rateHz: variables['Data.SamplingRate'].Values[0], leftEar };
}

function responseAt(head: Head, degrees: number, hz: number): { gain: number; phase: number } {
  const step = (2 * Math.PI * hz) / head.rateHz;
  const response = head.leftEar(degrees);
  const re = response.reduce((sum, sample, n) => sum + sample * Math.cos(step * n), 0);
  const im = response.reduce((sum, sample, n) => sum - sample * Math.sin(step * n), 0);
  return { gain: Math.hypot(re, im), phase: Math.atan2(im, re) };
}

/** One frequency's gains and phases at every angle, relative to straight ahead. */
function row(head: Head, hz: number): number[] {
  const sides = MAX_DEGREES / STEP_DEGREES;
  const responses = Array.from({ length: 2 * sides + 1 }, (_, n) => responseAt(head, (n - sides) * STEP_DEGREES, hz));
  // Phases are unwrapped from angle to angle, so that they can be interpolated.
  for (let n = 1; n < responses.length; n++) {
    responses[n].phase -= 2 * Math.PI * Math.round((responses[n].phase - responses[n - 1].phase) / (2 * Math.PI));
  }
  const ahead = responses[sides];
  return responses
    .flatMap(({ gain, phase }) => [Math.log(gain / ahead.gain), phase - ahead.phase])
    .map((x) => Math.round(1000 * x) + 0);
}

if (process.argv[1] === import.meta.filename) {
  const head = readKemar();
  const rows = Array.from({ length: POINTS }, (_, point) => `  ${row(head, (point + 1) * STEP_HZ).join(',')},`);
  const source = `// Written by scripts/kemar.ts from the KEMAR dummy head (normal pinna) measured by Bill Gardner and Keith Martin.
// The data is Copyright 1994 by the MIT Media Laboratory, and free to use provided that the authors are cited.

export const KEMAR_STEP_DEGREES = ${STEP_DEGREES};
export const KEMAR_MAX_DEGREES = ${MAX_DEGREES};
export const KEMAR_STEP_HZ = ${STEP_HZ};
export const KEMAR_POINTS = ${POINTS};

/**
 * A row for each frequency from KEMAR_STEP_HZ up. In it, for each angle from the far side of the head to the ear's own:
 * the response relative to straight ahead, as thousandths of a neper and of a radian.
 */
// prettier-ignore
export const KEMAR: i16[] = [
${rows.join('\n')}
];
`;
  writeFileSync(inRoot('dsp/widen/kemar.as.ts'), source);
}
