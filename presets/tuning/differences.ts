// Where a preset's correction differs from the tuning that it was made from.
import { correctionResponse } from '../../dsp/correction/response.ts';
import { formatHz } from '../derive.ts';
import { counted } from '../error.ts';
import type { Point } from '../measurement/curve.ts';

/** Less than this is hardly heard. */
const NOTABLE_DB = 1;
/** What a tuning lowers this far is gone, however much further it is lowered. */
const GONE_DB = -24;
const LISTED = 4;

export const signedDb = (db: number): string =>
  `${db >= 0.05 ? '+' : ''}${(Math.round(10 * db) / 10 || 0).toFixed(1)} dB`;

const difference = (a: readonly Point[], b: readonly Point[]): Point[] =>
  a.map(([hz, db], at) => [hz, Math.max(GONE_DB, db) - Math.max(GONE_DB, b[at][1])]);

/** The largest notable differences that are over a third of an octave from each other, as text. */
function largest(differences: readonly Point[]): string {
  const found: Point[] = [];
  for (const point of differences.toSorted((a, b) => Math.abs(b[1]) - Math.abs(a[1]))) {
    if (Math.abs(point[1]) >= NOTABLE_DB && found.every(([hz]) => Math.abs(Math.log2(hz / point[0])) > 1 / 3))
      found.push(point);
  }
  const shown = found.slice(0, LISTED).map(([hz, db]) => `${signedDb(db)} at ${formatHz(hz)}`);
  return [
    ...shown,
    ...(found.length > LISTED ? [`and less in ${counted(found.length - LISTED, 'other place')}`] : []),
  ].join(', ');
}

/** `channels` and `wanted`, their mean at the preset's level, are on one grid. */
export function describeDifferences(
  channels: readonly (readonly Point[])[],
  wanted: readonly Point[],
  stored: readonly Point[],
): string[] {
  const gainAt = correctionResponse({ loudspeaker: { correction: stored } });
  const played = wanted.map(([hz]): Point => [hz, gainAt(hz)(0)]);
  const detail = largest(difference(wanted, played));
  const between = channels.length > 1 && largest(difference(channels[0], channels[1]));
  return [
    ...(between
      ? [`The channels' difference: both get their mean, and the left differed from the right by ${between}`]
      : []),
    ...(detail ? [`Detail finer than a third of an octave: ${detail}`] : []),
  ];
}
