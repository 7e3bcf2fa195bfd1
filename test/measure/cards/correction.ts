// From a measurement, through the importer, to music heard on that measured curve.
import { readFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { correctionResponse } from '../../../dsp/correction/response.ts';
import { loudspeakerResponse, render } from '../../../dsp/index.ts';
import { importFile, settingsOf } from '../../../presets/index.ts';
import { db, mean, median, peak } from '../../support/analysis.ts';
import { mix, RATE, scale } from '../../support/signals.ts';
import { bandChangesDb, coneTravel, curveFilter, levelDbA, THIRDS_HZ } from '../hearing.ts';
import { printTable, saveChart } from '../output.ts';

const LOUD_PEAK = 10 ** (-1 / 20);
const QUIET_GAIN = 10 ** (-15 / 20);
const MAX_EQ_DB = 10;

const DEVICES = {
  Untouched: (sound) => sound,
  Bantam: (sound, settings) => render(sound, RATE, settings),
  'At low latency': (sound, { parameters, loudspeaker }) =>
    render(sound, RATE, { parameters: { ...parameters, latency: 'low' }, loudspeaker }),
  // The usual practice: the inverse curve where the loudspeaker plays, turned down by its largest boost.
  'Fixed EQ with a preamp'(sound, settings) {
    const responseDb = loudspeakerResponse(settings);
    const gainDb = (hz) => Math.min(MAX_EQ_DB, -responseDb(hz)) + Math.min(0, responseDb(hz) + 15) - MAX_EQ_DB;
    return sound.map(curveFilter(gainDb));
  },
};

function figuresFor(device, settings, sound) {
  const responseDb = loudspeakerResponse(settings);
  const loud = sound.map((x) => scale(x, LOUD_PEAK / Math.max(...sound.map(peak))));
  const [soft, full] = [QUIET_GAIN, 1].map((gain) =>
    device(
      loud.map((x) => scale(x, gain)),
      settings,
    ),
  );
  const through = curveFilter(responseDb);
  const hear = (channels) => through(mix(...channels));
  const tonalErrorDb = (channels) => {
    const changes = bandChangesDb(mix(...loud), hear(channels)).filter((_, band) => responseDb(THIRDS_HZ[band]) > -15);
    return Math.sqrt(mean(changes.map((change) => (change - mean(changes)) ** 2)));
  };
  const travelDb = (channels) =>
    db(Math.max(...channels.map((x) => peak(coneTravel(x, settings.parameters['speaker.cutoff'])))));
  return {
    'Tonal error, quiet (dB RMS)': tonalErrorDb(soft),
    'Tonal error, loud (dB RMS)': tonalErrorDb(full),
    'Level heard, loud (dBA)': levelDbA(hear(full)) - levelDbA(hear(loud)),
    'Peak cone travel, loud (dB)': travelDb(full) - travelDb(loud),
  };
}

/** The picture is of a made-up laptop, since the measurements are other people's. */
function drawCorrection(settings) {
  const [responseDb, correction] = [loudspeakerResponse(settings), correctionResponse(settings)];
  const curves = {
    Loudspeaker: responseDb,
    'Corrected, quiet': (hz) => responseDb(hz) + correction(hz)(1),
    'Corrected, with no room to extend': (hz) => responseDb(hz) + correction(hz)(0),
  };
  const points = Object.entries(curves).flatMap(([name, levelDb]) =>
    Array.from({ length: 201 }, (_, n) => 100 * 200 ** (n / 200)).map((hz) => ({ name, hz, db: levelDb(hz) })),
  );
  const names = Object.keys(curves);
  saveChart('correction', {
    x: {
      type: 'log',
      label: 'Frequency (Hz)',
      ticks: [100, 200, 500, 1000, 2000, 5000, 10000, 20000],
      tickFormat: '~s',
    },
    y: { label: 'Level (dB)', domain: [-30, 12] },
    color: { domain: names, range: ['#888', '#1f4e8c', '#d9822b'] },
    marks: [
      Plot.lineY(points, { x: 'hz', y: 'db', stroke: 'name', clip: true }),
      Plot.text(names, {
        x: 1500,
        y: (_, n) => -17 - 3.5 * n,
        fill: (name) => name,
        textAnchor: 'start',
        fontWeight: 'bold',
      }),
    ],
  });
}

// prettier-ignore
const MADE_UP_CURVE = [[100, -36], [200, -21], [400, -7], [560, -2], [800, 3], [1100, 6], [1600, -1], [2100, -2], [2400, -13],
  [2700, -3], [4000, 4], [5500, 7], [8000, -2], [12000, -6], [16000, -14], [20000, -26]];

export async function measure(recordings, { curves }) {
  drawCorrection({ parameters: { 'speaker.cutoff': 520 }, loudspeaker: { response: MADE_UP_CURVE } });
  const music = recordings('music', 10);
  if (music.length === 0 || curves.length === 0) return console.log('The figures need --audio and --curve FILE.');
  const presets = await Promise.all(curves.map((file) => importFile(readFileSync(file), file)));
  const columns = Object.values(DEVICES).map((device) =>
    presets.map(({ preset }) => music.map(({ sound }) => figuresFor(device, settingsOf(preset), sound))),
  );
  printTable([
    ['Mean of the devices', ...Object.keys(DEVICES)],
    ...Object.keys(columns[0][0][0]).map((row) => [
      row,
      ...columns.map((devices) => mean(devices.map((rows) => median(rows.map((figures) => figures[row]))))),
    ]),
  ]);
}
