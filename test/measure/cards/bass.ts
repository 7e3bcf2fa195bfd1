import * as Plot from '@observablehq/plot';
import { median, peak, powerDb, powerWhere, spectrum } from '../../support/analysis.ts';
import { calf, filtered } from '../../support/ffmpeg.ts';
import { concat, mix, RATE, scale, signal, stereo } from '../../support/signals.ts';
import {
  bantam,
  crossoverDb,
  enhance,
  following,
  glideErrorDb,
  inharmonicDb,
  intermodulationDb,
  kick,
  kickTiming,
  levelDb,
  lineErrorDb,
  spread,
  steady,
  tones,
  worstLossDb,
} from '../bass.ts';
import { printTable, saveChart } from '../output.ts';

const SETTINGS = {
  clean: {},
  'clean, low latency': { latency: 'low' },
  integrator: { 'bass.generator': 'integrator' },
};
const DEVICES = {
  ...Object.fromEntries(Object.entries(SETTINGS).map(([name, parameters]) => [name, bantam(parameters)])),
  Calf: (x, cutoffHz) => filtered(stereo(x), calf('BassEnhancer', `listen=1|freq=${Math.min(250, 2 * cutoffHz)}`))[0],
  'ffmpeg virtualbass': (x, cutoffHz) =>
    filtered(stereo(x), `virtualbass=cutoff=${cutoffHz},pan=stereo|c0=LFE|c1=LFE`)[0],
};
const CUTOFF_HZ = 120;
const NOTES_HZ = [36.7, 49, 65.4, 82.4, 98];
const PAIRS_HZ = [
  [41.2, 61.7],
  [55, 82.4],
  [49, 65.4],
  [65.4, 98],
  [55, 73.4],
  [73.4, 92.5],
  [46.2, 87.3],
];

const mono = ({ sound }) => scale(mix(...sound), 0.5);
const noteHz = ({ name }) => Number(/([\d.]+)Hz/.exec(name)?.[1]);
/** Prints a column for each entry of `columns`, with the figures that `figuresOf` gives for it. */
function compare(corner, columns, figuresOf) {
  const figures = Object.values(columns).map(figuresOf);
  printTable([
    [corner, ...Object.keys(columns)],
    ...Object.keys(figures[0]).map((row) => [row, ...figures.map((column) => column[row])]),
  ]);
}

function pairFigures(device, cutoffHz) {
  const distortion = PAIRS_HZ.map((pair) => intermodulationDb(device, pair, cutoffHz));
  const { earlyDb, lateMs } = kickTiming(device, cutoffHz);
  return {
    'Two notes: intermodulation, median (dB)': median(distortion),
    'The same, worst pair (dB)': Math.max(...distortion),
    'A major triad on 55 Hz: intermodulation (dB)': intermodulationDb(device, [55, 69.3, 82.4], cutoffHz),
    'A slide of an octave a second: error (dB)': glideErrorDb(device, 45, cutoffHz),
    'Kick: energy over 10 ms early (dB)': earlyDb < -90 ? 'none' : earlyDb,
    'Kick: lateness of the energy (ms)': lateMs,
  };
}

function toneFigures(device) {
  const levels = NOTES_HZ.map((hz) => levelDb(device, hz, CUTOFF_HZ));
  return {
    ...pairFigures(device, CUTOFF_HZ),
    'A line of plucked notes: error (dB)': lineErrorDb(device, CUTOFF_HZ),
    'Level of the harmonics, median note (dB)': median(levels),
    'Its spread over the notes (dB)': spread(levels),
    'Its drift over 40 dB of input (dB)': spread(
      [0.5, 0.05, 0.005].map((size) => levelDb(device, 60, CUTOFF_HZ, size)),
    ),
  };
}

function recordingFigures(parameters, music, notes) {
  const device = bantam(parameters);
  const overNotes = (cutoffsHz, figure) =>
    cutoffsHz.flatMap((cutoffHz) =>
      notes.filter((note) => noteHz(note) < cutoffHz).map((note) => figure(mono(note), noteHz(note), cutoffHz)),
    );
  const losses = overNotes([100, 120, 200, 300, 700], (x, hz, cutoffHz) =>
    worstLossDb(x, enhance(x, cutoffHz, parameters), hz, cutoffHz),
  );
  const errors = overNotes([300], (x, hz, cutoffHz) =>
    inharmonicDb(device(x, cutoffHz).subarray(0.1 * RATE, 0.8 * RATE), [hz], cutoffHz, 10),
  );
  const correlations = music.map((x) => following(device, x, 300));
  return {
    "Notes: worst loss of a note's own harmonic (dB)": Math.max(...losses),
    'Notes: error, median (dB)': median(errors),
    'Music: harmonics follow the bass, median correlation': median(correlations).toFixed(2),
    'The same, worst': Math.min(...correlations).toFixed(2),
  };
}

/** The power of the whole output, as a loudspeaker with a second-order roll-off would play it. */
function radiatedDb(x, cutoffHz, generator) {
  const { hz, power } = spectrum(enhance(x, cutoffHz, { 'bass.generator': generator }));
  return powerDb(powerWhere({ hz, power: power.map((bin, k) => bin / (1 + (cutoffHz / hz[k]) ** 4)) }, () => true));
}

function drawSpectra() {
  const names = ['clean', 'clean, low latency', 'integrator', 'Calf'];
  const points = names.flatMap((name) => {
    const { hz, power } = spectrum(steady(DEVICES[name](tones([55, 73.4]), CUTOFF_HZ)));
    const top = peak(power.filter((_, k) => hz[k] >= CUTOFF_HZ));
    return Array.from(
      signal(400, (n) => 100 + n),
      (at) => ({
        name,
        hz: at,
        db: Math.min(
          0,
          Math.max(
            -80,
            powerDb(peak(power.subarray(Math.round((at - 0.5) / hz[1]), Math.round((at + 0.5) / hz[1]))) / top),
          ),
        ),
      }),
    );
  });
  const harmonics = [55, 73.4]
    .flatMap((note) => Array.from(signal(9, (k) => (k + 1) * note)))
    .filter((hz) => hz > 100 && hz < 500);
  saveChart('bass-spectra', {
    height: 520,
    grid: false,
    x: {
      label: 'Frequency (Hz); the orange lines are the harmonics of 55 and 73.4 Hz',
      labelAnchor: 'center',
      labelArrow: false,
    },
    y: { label: 'Level (dB)', domain: [-80, 14], ticks: [-60, -30, 0], grid: true },
    fy: { domain: names, axis: null },
    marks: [
      Plot.ruleX(harmonics, { stroke: '#f0a860' }),
      Plot.lineY(points, { x: 'hz', y: 'db', fy: 'name', stroke: '#1f4e8c', strokeWidth: 1.2 }),
      Plot.text(names, {
        fy: (name) => name,
        frameAnchor: 'top-right',
        fontWeight: 'bold',
        stroke: 'white',
        fill: '#222',
      }),
    ],
  });
}

function drawKick() {
  const x = concat(new Float64Array(RATE / 2), kick(0.5));
  const signals = {
    input: x,
    clean: DEVICES.clean(x, 300),
    'clean, low latency': DEVICES['clean, low latency'](x, 300),
  };
  const points = Object.entries(signals).flatMap(([name, y]) =>
    Array.from(
      signal(1000, (n) => n / 4 - 50),
      (ms) => ({ name, ms, sample: y[RATE / 2 + (ms * RATE) / 1000] }),
    ),
  );
  saveChart('bass-kick', {
    x: { label: 'Time (ms)' },
    y: { label: 'Sample', ticks: [-0.5, 0, 0.5] },
    fy: { domain: Object.keys(signals), axis: null },
    marks: [
      Plot.lineY(points, { x: 'ms', y: 'sample', fy: 'name', stroke: '#1f4e8c', strokeWidth: 1 }),
      Plot.text(Object.keys(signals), { fy: (name) => name, frameAnchor: 'top-right', fontWeight: 'bold' }),
    ],
  });
}

export async function measure(recordings) {
  compare(`Cutoff of ${CUTOFF_HZ} Hz`, DEVICES, toneFigures);
  compare('`clean`, by cutoff', { '300 Hz': 300, '700 Hz': 700, '1500 Hz': 1500 }, (cutoffHz) => ({
    ...pairFigures(DEVICES.clean, cutoffHz),
    'Hole or hump at the cutoff, worst (dB)': peak(crossoverDb(cutoffHz)),
  }));
  drawSpectra();
  drawKick();

  const music = recordings('music', 5).map(mono);
  if (music.length === 0) return;
  const notes = recordings('notes', 2.5);
  compare('Recordings', SETTINGS, (parameters) => recordingFigures(parameters, music, notes));
  const cutoffsHz = [120, 300];
  const reference = cutoffsHz.map((cutoffHz) => music.map((x) => radiatedDb(x, cutoffHz, 'clean')));
  const others = ['integrator', 'rectifier', 'atsr', 'exp2', 'boost'];
  compare('Level beside `clean` (dB)', Object.fromEntries(others.map((name) => [name, name])), (generator) =>
    Object.fromEntries(
      cutoffsHz.flatMap((cutoffHz, row) => {
        const changes = music.map((x, n) => radiatedDb(x, cutoffHz, generator) - reference[row][n]);
        return [
          [`Cutoff of ${cutoffHz} Hz, median`, median(changes)],
          [`Cutoff of ${cutoffHz} Hz, furthest`, changes.find((change) => Math.abs(change) === peak(changes))],
        ];
      }),
    ),
  );
}
