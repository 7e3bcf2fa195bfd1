// Kinds of device. Each gets the settings that follow from its cutoff and its loudspeakers' spacing.
import { speakerAngleDegrees } from '../../dsp/widen/geometry.ts';
import { bassFor, wideningFor } from '../derive.ts';
import { TYPICAL, type Entry } from './entry.ts';

/** Half of a measured loudspeaker's: the cutoff is only typical, and most devices lift their own bass already. */
const TYPICAL_CORRECTION = { 'correction.amount': 50, 'correction.extension': 6 } as const;

interface Device {
  readonly id: string;
  readonly name: string;
  readonly about: string;
  readonly cutoffHz: number;
  /** Left out where the device is mono. */
  readonly pair?: readonly [spacingCm: number, distanceCm: number];
}

function entryFor({ id, name, about, cutoffHz, pair }: Device): Entry {
  const geometry = pair && ({ basis: 'typical', source: `${pair[0]} cm apart, heard from ${pair[1]} cm` } as const);
  return {
    id,
    name,
    notes: `${about} ${TYPICAL}`,
    parameters: {
      ...bassFor(cutoffHz),
      ...TYPICAL_CORRECTION,
      ...(pair && wideningFor(speakerAngleDegrees(...pair))),
    },
    loudspeaker: { cutoff: { basis: 'typical' }, ...(geometry && { geometry }) },
  };
}

export const DEVICES: readonly Entry[] = (
  [
    { id: 'phone', name: 'Phone', about: 'A phone held upright, so without widening.', cutoffHz: 700 },
    { id: 'tablet', name: 'Tablet', about: 'A tablet held sideways.', cutoffHz: 400, pair: [22, 40] },
    { id: 'laptop-small', name: 'Small laptop', about: 'A thin 13-inch laptop.', cutoffHz: 550, pair: [22, 50] },
    { id: 'laptop-large', name: 'Large laptop', about: 'A 15- to 17-inch laptop.', cutoffHz: 350, pair: [30, 55] },
    { id: 'tv', name: 'TV', about: "A flat television's own loudspeakers.", cutoffHz: 160, pair: [70, 250] },
    { id: 'bluetooth-speaker', name: 'Bluetooth speaker', about: 'A portable mono speaker.', cutoffHz: 120 },
    { id: 'smart-speaker', name: 'Smart speaker', about: 'A mains-powered mono speaker.', cutoffHz: 90 },
    {
      id: 'desktop-monitor',
      name: 'Small desktop monitor',
      about: 'A 3-inch pair beside a screen.',
      cutoffHz: 110,
      pair: [60, 80],
    },
  ] satisfies Device[]
).map(entryFor);
