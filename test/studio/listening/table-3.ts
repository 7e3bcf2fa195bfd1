// Table 3 of E. Larsen and R. M. Aarts, "Reproducing Low-Pitched Signals through Small Loudspeakers" (JAES, 2002): the
// score of each version of each track, for their subjects A to O.
import { createHash } from 'node:crypto';
import { allPairs } from '../../../studio/listening/results.ts';

export const SUBJECTS = [...'ABCDEFGHIJKLMNO'];
const VERSIONS = ['Unprocessed', 'Linear boost', 'Rectifier', 'Integrator'];
const TABLE = {
  Bad: ['000030200100100', '223121312222311', '122213032223033', '321302122121222'],
  Eyes: ['103130300000212', '121211213212223', '120102131222001', '322223022232230'],
  Hotel: ['012120101021111', '123331212202233', '231213333233321', '300002020210001'],
  Twist: ['002020200210000', '223131311312121', '210203133113323', '231312022031222'],
};

const tracks = Object.keys(TABLE).map((name) => ({
  name,
  sha256: createHash('sha256').update(name).digest('hex'),
  startSeconds: 0,
  seconds: 20,
}));
const presets = VERSIONS.map((name, n) => ({ version: 2, name, parameters: { 'bass.gain': n } }));

/** The table gives scores and not answers: these are the first answers that give a subject's scores. */
function trialsOf(subject) {
  return Object.values(TABLE).flatMap((rows, track) => {
    const pairs = allPairs({ tracks, presets }).filter((pair) => pair.track === track);
    const candidates = Array.from({ length: 64 }, (_, bits) =>
      pairs.map((pair, n) => ({ ...pair, preferred: (bits >> n) & 1 ? 'a' : 'b' })),
    );
    const wins = (trials, version) => trials.filter((trial) => trial[trial.preferred] === version).length;
    return candidates.find((trials) => rows.every((row, version) => wins(trials, version) === Number(row[subject])));
  });
}

/** The paper's test as a file of results. */
export const table3 = () => ({
  format: 'bantam-listening',
  version: 1,
  title: 'Larsen and Aarts 2002',
  tracks,
  presets,
  listeners: SUBJECTS.map((name, subject) => ({ id: name, name, trials: trialsOf(subject) })),
});
