// Whether the gain between the test signal and the recording held still, by comparing the sweeps of one take.
import { median, powerToDb } from '../measurement/grid.ts';
import { BadTake } from './bad-take.ts';
import { BANDS_PER_OCTAVE, smoothPowers } from './bands.ts';
import { recordWhole } from './locate.ts';
import { midrangeOf, rangesOf, rangeText, RELEVANT_DB, type Range } from './response.ts';
import type { Spectra } from './separate.ts';
import { MEASUREMENT } from './signal.ts';

const MAX_CHANGE_DB = 1.5;
/** A sweep that is this far under the other was not played there. */
const SILENT_DB = 20;
/** Both louder sweeps have this much more gain in a band only if a gate held the quiet one down. */
const MAX_GATING_DB = 3;
const MIN_SNR_DB = 15;
const FIX_THE_GAIN = 'Turn off automatic gain and noise suppression in the recorder';

/** How much higher one sweep's gain is than another's, band by band, less what the noise could explain. NaN if unknown. */
function changesDb(from: Spectra, to: Spectra, octaves = 1): number[] {
  const [before, after, noiseBefore, noiseAfter] = [from.linear, to.linear, from.noise, to.noise].map((powers) =>
    smoothPowers(powers, octaves),
  );
  return before.map((_, band) => {
    const noise = (noiseBefore[band] + noiseAfter[band]) / Math.max(before[band], after[band]);
    if (powerToDb(noise) > -MIN_SNR_DB) return NaN;
    const change = powerToDb(after[band] / before[band]);
    return Math.sign(change) * Math.max(0, Math.abs(change) - 2 * powerToDb(1 + Math.sqrt(noise)));
  });
}

/** `sweeps` are those of `MEASUREMENT`, and `range` is where the device plays. Throws a BadTake. */
export function checkSteadiness([first, middle, loud, last]: readonly Spectra[], range: Range): void {
  const known = (changes: number[], [low, high] = range): number[] =>
    changes.slice(low, high + 1).filter((db) => !isNaN(db));
  const repeat = changesDb(first, last);
  if ((known(repeat).at(-1) ?? 0) < -SILENT_DB)
    throw new BadTake('cut short', 'the last sweep stops before its end', recordWhole(MEASUREMENT));

  const least = midrangeOf(loud.linear) * 10 ** (-RELEVANT_DB / 10);
  const plays = (band: number): boolean => loud.linear[band] > least;
  const [moved] = rangesOf(range, (band) => plays(band) && Math.abs(repeat[band]) > MAX_CHANGE_DB).sort(
    (a, b) => b[1] - b[0] - (a[1] - a[0]),
  );
  if (moved) {
    const db = median(known(repeat, moved));
    const evidence = `the last sweep is ${Math.abs(db).toFixed(1)} dB ${db > 0 ? 'louder' : 'quieter'} than the first ${rangeText(moved)}`;
    const passing = moved[1] - moved[0] < 2 * BANDS_PER_OCTAVE && plays(moved[1] + 1) && moved[1] < range[1];
    throw passing
      ? new BadTake('too noisy', evidence, 'Something was heard, or moved, during one of them: record again in quiet')
      : new BadTake('gain moved', evidence, `${FIX_THE_GAIN}, leave the volume alone, and keep the microphone still`);
  }

  const [step, leap] = [changesDb(first, middle), changesDb(middle, loud)].map((changes) => median(known(changes)));
  if (step < -MAX_CHANGE_DB) {
    throw new BadTake(
      'gain moved',
      `a sweep that is ${middle.levelDb - first.levelDb} dB louder is held down by ${(-step).toFixed(1)} dB over most of its range`,
      `${FIX_THE_GAIN}. If they are off, the device is levelling or overdriven: turn its volume down`,
    );
  }
  const rise = Math.max(step || 0, leap || 0);
  if (rise > MAX_CHANGE_DB) {
    const evidence = `a louder sweep has ${rise.toFixed(1)} dB more gain than a quieter one`;
    throw new BadTake('gain moved', evidence, `${FIX_THE_GAIN}, and leave the volume alone`);
  }

  const [toMiddle, toLoud] = [middle, loud].map((louder) => changesDb(first, louder, 1 / 3));
  const [gated] = rangesOf(
    [0, range[1]],
    (band) => plays(band) && Math.min(toMiddle[band], toLoud[band]) > MAX_GATING_DB,
  );
  if (gated) {
    const evidence = `the quiet sweeps are suppressed ${rangeText(gated)}`;
    throw new BadTake('gain moved', evidence, `${FIX_THE_GAIN}, or turn the device up`);
  }
}
