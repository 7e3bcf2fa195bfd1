// The figures and pictures of docs/parametric.md.
import * as Plot from '@observablehq/plot';
import { Chain } from '../../../dsp/chain/chain.ts';
import { db, median, peak, powerDb, rmsDb, transform } from '../../support/analysis.ts';
import { flat, render } from '../../support/render.ts';
import { mix, RATE, scale, sine, stereo } from '../../support/signals.ts';
import { drive, DRIVE_RATE, inTheAir, leakageDb, throughDsb, tonesAndRest, trackPitch } from '../air.ts';
import { printTable, saveChart } from '../output.ts';

const MODULATIONS = {
  dsb: { 'pal.modulation': 'dsb' },
  sqrt: { 'pal.modulation': 'sqrt' },
  ssb: { 'pal.modulation': 'ssb' },
  'ssb at low latency': { 'pal.modulation': 'ssb', latency: 'low' },
};

/** Geng's five conditions. */
const CONDITIONS = {
  Unprocessed: { 'pal.bass': 'off' },
  'Conventional (atsr)': { 'pal.bass': 'atsr' },
  'Step 1 alone': { 'pal.boost': 0 },
  'Both steps, even gains': { 'pal.gains': 'even' },
  'Both steps, inverse gains': {},
};
const GENG_NOTES = /double_bass_arco_110Hz|guitar_44\dHz/;
const BAND_HZ = 20000;

const toFullScale = (x) => scale(x, 1 / peak(x));

/** The share of one core that a chain takes for stereo at 192 kHz, beyond what `flat` takes. */
function coreShare(parameters) {
  const input = stereo(sine(1000, 1, 0.5, DRIVE_RATE));
  const output = input.map((x) => x.slice());
  const seconds = (settings) => {
    const chain = new Chain({ rateHz: DRIVE_RATE, channels: 2 }, flat(settings));
    const passes = Array.from({ length: 8 }, () => {
      const start = process.cpuUsage();
      chain.process(input, output);
      const { user, system } = process.cpuUsage(start);
      return (user + system) / 1e6;
    });
    return Math.min(...passes);
  };
  return (
    seconds({ 'pal.on': true, 'pal.bass': 'off', ...parameters }) - seconds({ latency: parameters.latency ?? 'full' })
  );
}

function measureModulations() {
  const tone = sine(1000, 1, 0.9, DRIVE_RATE);
  const pair = mix(sine(1100, 1, 0.45, DRIVE_RATE), sine(2900, 1, 0.45, DRIVE_RATE));
  const results = Object.entries(MODULATIONS).map(([name, parameters]) => {
    const [one, two] = [tone, pair].map((x) => drive(x, parameters));
    return { name, parameters, one, two, ...tonesAndRest(inTheAir(one), [1000]), air: inTheAir(two) };
  });
  printTable([
    [
      'Modulation',
      'Distortion, one tone (dB)',
      'Two tones (dB)',
      'Level against dsb (dB)',
      'Drive under 20 kHz (dB)',
      'Peak (dBFS)',
      'Core (%)',
    ],
    ...results.map(({ name, parameters, one, two, levelDb, distortionDb, air }) => [
      name,
      distortionDb,
      tonesAndRest(air, [1100, 2900]).distortionDb,
      levelDb - results[0].levelDb,
      leakageDb(two),
      db(Math.max(peak(one), peak(two))),
      100 * coreShare(parameters),
    ]),
  ]);
  const lines = results.slice(0, 3).flatMap(({ name, air }) =>
    Array.from({ length: 100 }, (_, k) => 100 * (k + 1)).map((hz) => ({
      name,
      hz,
      levelDb: tonesAndRest(air, [hz]).levelDb,
      fill: hz === 1100 || hz === 2900 ? '#3b6fd4' : '#d9730d',
    })),
  );
  saveChart('pal-two-tones', {
    marginLeft: 50,
    marginRight: 50,
    x: { label: 'Frequency (Hz). Blue: the two tones. Orange: distortion', domain: [0, 10000] },
    y: { label: 'Level in the air (dB)', domain: [-100, 10], ticks: 4 },
    fy: { label: null, padding: 0.15 },
    marks: [
      Plot.ruleX(
        lines.filter(({ levelDb }) => levelDb > -100),
        { x: 'hz', y1: -100, y2: 'levelDb', fy: 'name', stroke: 'fill', strokeWidth: 4 },
      ),
    ],
  });
}

/** The power in each hertz up to 20 kHz, scaled to a sum of 1. */
function normalisedSpectrum(x) {
  const { re, im } = transform(x);
  const power = new Float64Array(BAND_HZ);
  for (let k = 1; (k * RATE) / re.length < BAND_HZ; k++)
    power[Math.floor((k * RATE) / re.length)] += re[k] ** 2 + im[k] ** 2;
  return scale(power, 1 / power.reduce((sum, bin) => sum + bin));
}

/** Geng's equation 28. */
function spectralDistortionDb(original, heard) {
  const [s, x] = [original, heard].map(normalisedSpectrum);
  return powerDb(Math.sqrt(s.reduce((sum, bin, hz) => sum + (bin - x[hz]) ** 2, 0) / BAND_HZ));
}

function repeatGeng(notes) {
  const columns = notes.flatMap(({ name, sound }) => {
    const x = toFullScale(sound[0]);
    const heard = Object.values(CONDITIONS).map((parameters) =>
      throughDsb(toFullScale(render([x], { 'pal.on': true, 'speaker.cutoff': 500, ...parameters })[0])),
    );
    return [
      [`${name}: level (dB)`, ...heard.map((y) => rmsDb(y) - rmsDb(heard[0]))],
      ['SD (dB)', ...heard.map((y) => spectralDistortionDb(x, y))],
    ];
  });
  printTable(
    ['Condition', ...Object.keys(CONDITIONS)].map((name, row) => [name, ...columns.map((column) => column[row])]),
  );
}

function measureTracker(notes) {
  const rows = notes.map(({ name, sound }) => {
    const pitches = trackPitch(sound[0]);
    const found = pitches.filter((hz) => hz > 0);
    const middleHz = median(found);
    const off = (ratio) => found.filter((hz) => Math.abs(Math.log(hz / middleHz)) > Math.log(ratio)).length;
    const percent = (count, whole) => (100 * count) / whole.length;
    return [
      name,
      middleHz,
      `${10 * pitches.findIndex((hz) => hz > 0)}`,
      percent(found.length, pitches),
      percent(off(1.01), found),
      `${off(1.5)}`,
    ];
  });
  printTable([
    ['Note', 'Median (Hz)', 'Found after (ms)', 'Tracked (%)', 'Over 1 % off (%)', 'Octave errors'],
    ...rows,
  ]);
}

export function measure(recordings) {
  measureModulations();
  const notes = recordings('notes', 6);
  if (notes.length === 0) return;
  repeatGeng(notes.filter(({ name }) => GENG_NOTES.test(name)).reverse());
  measureTracker(notes);
}
