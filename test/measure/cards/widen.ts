import * as Plot from '@observablehq/plot';
import {
  atEars,
  gainsDb,
  heardAngle,
  measuredHead,
  ONSET,
  panned,
  power,
  pressureError,
} from '../../dsp/widen/ears.ts';
import { mean, peak, powerDb, powerWhere, spectrum } from '../../support/analysis.ts';
import { filtered } from '../../support/ffmpeg.ts';
import { render } from '../../support/render.ts';
import { minus, mix, noise, scale, signal } from '../../support/signals.ts';
import { printTable, saveChart } from '../output.ts';

const bantam =
  (method, more = {}) =>
  (sound) =>
    render(sound, {
      'widen.on': true,
      'widen.method': method,
      'speaker.cutoff': 120,
      'speaker.angle': 10,
      'widen.angle': 30,
      ...more,
    });

const DEVICES = {
  natural: bantam('natural'),
  fir: bantam('fir'),
  hrtf: bantam('hrtf'),
  'ffmpeg stereowiden': (sound) => filtered(sound, 'stereowiden'),
  untouched: (sound) => sound,
};

const THIRD = 2 ** (1 / 3);
const BANDS_HZ = signal(20, (n) => 150 * THIRD ** n);
const bandPowers = (x) => {
  const powers = spectrum(x);
  return BANDS_HZ.map((lowHz) => powerWhere(powers, (hz) => hz >= lowHz && hz < lowHz * THIRD));
};

/** The power at both ears in each band. The head is symmetric, so that of the mid and that of the side add. */
function levelsAtEars(head, [left, right]) {
  const [mid, side] = [mix(left, right), minus(left, right)].map((x) => bandPowers(scale(x, 0.5)));
  const gain = (gains, hz) => power(atEars(head, panned(gains, 600), 10, hz * Math.sqrt(THIRD))[0]);
  return BANDS_HZ.map((hz, band) => powerDb(mid[band] * gain([1, 1], hz) + side[band] * gain([1, -1], hz)));
}

function figures(head, device, music) {
  const hiss = noise(2, 0.03);
  // Direction is judged on the first 15 ms: the ear does not locate a source by its echoes.
  const left = device(panned([1, 0], ONSET + 720));
  const [centre, side] = [1, -1].map((right) => device(panned([1, right]))[0]);
  const balance = music.flatMap(({ sound }) => [
    ...minus(levelsAtEars(head, device(sound)), levelsAtEars(head, sound)),
  ]);
  return {
    'Heard angle of a hard-left source (°)': heardAngle(head, left, 10),
    'Its error with the head turned 10°, worst (°)': peak(
      [-10, 10].map((turn) => heardAngle(head, left, 10, turn) - 30),
    ),
    'Error of the pressure at the ears, 0.2 to 1.5 kHz (dB)': powerDb(pressureError(head, left, 10, 30, 200, 1500)),
    'The same, 1.5 to 12 kHz (dB)': powerDb(pressureError(head, left, 10, 30, 1500, 12000)),
    'Colouration of the centre and the mono fold-down, worst band (dB)': peak(
      minus(bandPowers(device([hiss, hiss])[0]).map(powerDb), bandPowers(hiss).map(powerDb)),
    ),
    'Change of tonal balance of music at the ears, mean (dB)': music.length ? mean(balance.map(Math.abs)) : undefined,
    'Highest boost (dB)': Math.max(...gainsDb(side, 50, 16000), ...gainsDb(centre, 50, 16000)),
    'Highest boost below the cutoff (dB)': Math.max(...gainsDb(side, 30, 120)),
  };
}

function drawAngles(head) {
  const points = [5, 10, 15].flatMap((speakers) =>
    [12, 24].flatMap((limitDb) =>
      Array.from({ length: (60 - speakers) / 2.5 + 1 }, (_, n) => {
        const asked = speakers + 2.5 * n;
        const device = bantam('natural', { 'speaker.angle': speakers, 'widen.angle': asked, 'widen.limit': limitDb });
        return { speakers: `${speakers}°`, limitDb, asked, heard: heardAngle(head, device(panned([1, 0])), speakers) };
      }),
    ),
  );
  const at = (limitDb) => points.filter((point) => point.limitDb === limitDb);
  const line = { x: 'asked', y: 'heard', stroke: 'speakers' };
  saveChart('widen-angles', {
    marginRight: 150,
    x: { label: 'Angle asked for (°)', domain: [0, 60] },
    y: { label: 'Angle heard (°). Solid: boost limit 12 dB. Dashed: 24 dB', domain: [0, 60] },
    color: { domain: ['5°', '10°', '15°'], range: ['#3b6fd4', '#d9730d', '#2a9d5c'] },
    marks: [
      Plot.line(
        [
          [0, 0],
          [60, 60],
        ],
        { stroke: '#bbb' },
      ),
      Plot.line(at(24), { ...line, strokeDasharray: '4 4' }),
      Plot.line(at(12), { ...line, strokeWidth: 2.5 }),
      Plot.text(
        at(12),
        Plot.selectLast({
          x: 'asked',
          y: 'heard',
          fill: 'speakers',
          text: (d) => `loudspeakers at ${d.speakers}`,
          textAnchor: 'start',
          dx: 6,
        }),
      ),
    ],
  });
  printTable([
    ['Loudspeakers', 'Widest angle heard, limit 12 dB (°)', 'Limit 24 dB (°)'],
    ...['5°', '10°', '15°'].map((name) => [
      name,
      ...[12, 24].map((limitDb) => at(limitDb).findLast(({ speakers }) => speakers === name).heard),
    ]),
  ]);
}

export function measure(recordings) {
  const head = measuredHead();
  const music = recordings('music', 6);
  const columns = Object.values(DEVICES).map((device) => figures(head, device, music));
  printTable([
    ['', ...Object.keys(DEVICES)],
    ...Object.keys(columns[0]).map((row) => [row, ...columns.map((column) => column[row])]),
  ]);
  drawAngles(head);
}
