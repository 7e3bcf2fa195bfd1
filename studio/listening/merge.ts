import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../codecs/errors.ts';
import { settingsOf, type Preset } from '../../presets/format.ts';
import { answeredCount, pairKey, type Listener, type Results, type Track } from './results.ts';

const sameTrack = (a: Track, b: Track): boolean =>
  a.sha256 === b.sha256 && a.startSeconds === b.startSeconds && a.seconds === b.seconds;
const samePreset = (a: Preset, b: Preset): boolean =>
  a.name === b.name && isDeepStrictEqual(settingsOf(a), settingsOf(b));

/** Something that only one of two lists holds. */
function stray<T>(ours: T[], theirs: T[], same: (a: T, b: T) => boolean): T | undefined {
  const missingFrom = (list: T[]) => (item: T) => !list.some((other) => same(other, item));
  return theirs.find(missingFrom(ours)) ?? ours.find(missingFrom(theirs));
}

const difference = (ours: Results, theirs: Results): Track | Preset | undefined =>
  stray(ours.tracks, theirs.tracks, sameTrack) ?? stray(ours.presets, theirs.presets, samePreset);

export const isSameTest = (ours: Results, theirs: Results): boolean => !difference(ours, theirs);

/** One listener from two copies of a file, with the answers of both. */
function mergeListener(first: Listener, second: Listener): Listener {
  const [longer, shorter] = answeredCount(second) > answeredCount(first) ? [second, first] : [first, second];
  const winners = new Map(shorter.trials.map((trial) => [pairKey(trial), trial.preferred && trial[trial.preferred]]));
  const trials = longer.trials.map((trial) => {
    const winner = winners.get(pairKey(trial));
    if (winner === undefined) return trial;
    const preferred = winner === trial.a ? 'a' : 'b';
    if (trial.preferred && trial.preferred !== preferred) {
      throw new UserError(
        `${JSON.stringify(first.name)} has different answers to the same pair: use only one of those files`,
      );
    }
    return { ...trial, preferred } as const;
  });
  return { ...longer, trials };
}

/** Joins two files of one test, whatever the order of their tracks and presets. A listener who is in both counts once. */
export function mergeResults(ours: Results, theirs: Results): Results {
  const other = difference(ours, theirs);
  if (other) throw new UserError(`it is another test: ${JSON.stringify(other.name)} is not the same in both`);
  const tracks = theirs.tracks.map((track) => ours.tracks.findIndex((our) => sameTrack(our, track)));
  const presets = theirs.presets.map((preset) => ours.presets.findIndex((our) => samePreset(our, preset)));
  const listeners = new Map(ours.listeners.map((listener) => [listener.id, listener]));
  for (const listener of theirs.listeners) {
    const trials = listener.trials.map((trial) => ({
      ...trial,
      track: tracks[trial.track],
      a: presets[trial.a],
      b: presets[trial.b],
    }));
    const known = listeners.get(listener.id);
    listeners.set(listener.id, known ? mergeListener(known, { ...listener, trials }) : { ...listener, trials });
  }
  return { ...ours, listeners: [...listeners.values()] };
}
