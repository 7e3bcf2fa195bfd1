import { ExcursionMeter } from '../../../dsp/meters/excursion.ts';
import { distortionDb, hardMaterial, kicks } from '../../dsp/dynamics/material.ts';
import { auditionErrorsDb, LAPTOP_CURVE } from '../../dsp/loudspeaker/curves.ts';
import { ebur128, metered, meterErrors } from '../../dsp/meters/ebur128.ts';
import { db, energy, peak } from '../../support/analysis.ts';
import { calf, ffmpeg, filtered } from '../../support/ffmpeg.ts';
import { render } from '../../support/render.ts';
import { concat, RATE, scale, sine } from '../../support/signals.ts';
import { printTable } from '../output.ts';

const CEILING = 10 ** (-1 / 20);
const fine = (value) => value.toFixed(2).replace('-0.00', '0.00');
const louder = (sound, gainDb) => sound.map((x) => scale(x, 10 ** (gainDb / 20)));
const worst = (items, read) => Math.max(...items.map(read));
const bantam = (latency) => (sound, rate) => render(sound, { 'limiter.on': true, latency }, { rate });

const LIMITERS = {
  'Bantam, full': bantam('full'),
  'Bantam, low': bantam('low'),
  'ffmpeg alimiter': (sound) => filtered(sound, `alimiter=limit=${CEILING}:level=false`),
  'Calf Limiter, 4×': (sound) => filtered(sound, calf('Limiter', `limit=${CEILING}|oversampling=4|auto_level=0`)),
};

/** The peak after SoX's long resampler, which keeps nearly the whole band, as a good converter does. */
function reconstructedDb(sound) {
  const input = ['-f', 'f64le', '-ar', RATE, '-ac', 1, '-i', '-'];
  const output = ['-af', `aresample=${8 * RATE}:resampler=soxr`, '-f', 'f32le', '-'];
  const upsampled = (x) =>
    new Float32Array(new Uint8Array(ffmpeg([...input, ...output], Buffer.from(x.slice().buffer))).buffer);
  return db(worst(sound, (x) => peak(upsampled(x))));
}

function limiterTable(music) {
  const hard = louder(hardMaterial(RATE), 24);
  const loud =
    music.length > 0 &&
    louder(
      [0, 1].map((channel) => concat(...music.map((sound) => sound[channel]))),
      12,
    );
  const columns = Object.values(LIMITERS).map((limit) => {
    const [limitedHard, limitedMusic] = [limit(hard), loud && limit(loud)];
    const onMusic = loud && ebur128(limitedMusic);
    const bassDb = (hz) =>
      distortionDb(limit([0, 1].map(() => sine(hz, 2, 4 * CEILING)))[0].subarray(0.5 * RATE, 1.5 * RATE), hz);
    return {
      'Over the ceiling, hard material (dB)': fine(ebur128(limitedHard).peakDbtp + 1),
      'The same, by the long resampler (dB)': fine(reconstructedDb(limitedHard) + 1),
      'Distortion of 20, 41 and 110 Hz, worst (dB)': worst([20, 41.2, 110], bassDb),
      ...(loud && {
        'Over the ceiling, music (dB)': fine(onMusic.peakDbtp + 1),
        'Music, by the long resampler (dB)': fine(reconstructedDb(limitedMusic) + 1),
        'Loudness of that music (LUFS)': onMusic.integratedLufs,
      }),
    };
  });
  printTable([
    ['', ...Object.keys(LIMITERS)],
    ...Object.keys(columns[0]).map((row) => [row, ...columns.map((column) => column[row])]),
  ]);

  const rates = [8000, 11025, 22050, 44100, 96000, 192000];
  const over = (rate) =>
    worst(
      ['full', 'low'],
      (latency) => ebur128(bantam(latency)(louder(hardMaterial(rate), 24), rate), rate).peakDbtp + 1,
    );
  printTable([
    ['Rate (Hz)', ...rates.map(String)],
    ['Over the ceiling, hard material (dB)', ...rates.map((rate) => fine(over(rate)))],
  ]);
}

function protectionTable(music) {
  const sounds = [[kicks(1)], [sine(40, 0.5, 1)], ...music];
  const boxes = {
    'Assumed, cutoff 300 Hz': undefined,
    '800 Hz, Q 1.5, 300 % at full scale': { resonanceHz: 800, q: 1.5, fullScaleExcursion: 3 },
    '150 Hz, Q 1, 400 %': { resonanceHz: 150, q: 1, fullScaleExcursion: 4 },
    '60 Hz, Q 0.7, 400 %': { resonanceHz: 60, q: 0.7, fullScaleExcursion: 4 },
  };
  const rows = Object.entries(boxes).map(([name, box]) => {
    const loudspeaker = { box };
    const travel = (parameters) => (sound) => {
      const meter = new ExcursionMeter({ rateHz: RATE, channels: sound.length }, { loudspeaker });
      meter.process(render(sound, parameters, { loudspeaker }));
      return 100 * meter.peak;
    };
    const settings = [{}, { 'protect.on': true }, { 'protect.on': true, latency: 'low' }];
    return [name, ...settings.map((parameters) => worst(sounds, travel(parameters)).toFixed(0))];
  });
  printTable([['Box', 'Unprotected (%)', 'Full latency (%)', 'Low latency (%)'], ...rows]);
}

function agreementTable(music) {
  const curve = auditionErrorsDb({ response: LAPTOP_CURVE });
  const errors = music.map((sound) => meterErrors(sound));
  const mismatch = (sound) => {
    const lufs = (compare) =>
      metered(render(sound, { 'bass.on': true, 'audition.speaker': true, 'audition.compare': compare })).integratedLufs;
    return Math.abs(lufs(true) - lufs(false));
  };
  const againstFfmpeg = (key) => fine(worst(errors, (error) => error[key]));
  const onMusic = () => [
    [
      'Momentary, short-term and integrated loudness against ffmpeg (LU)',
      ['momentary', 'shortTerm', 'integrated'].map(againstFfmpeg).join(', '),
    ],
    ['True peak against ffmpeg (dB)', againstFfmpeg('truePeak')],
    ['Loudness of `audition.compare` against the processed sound (LU)', fine(worst(music, mismatch))],
  ];
  printTable([
    ['', 'Largest difference'],
    ...(music.length ? onMusic() : []),
    [
      '`audition.speaker` against a smooth curve (dB)',
      `${fine(peak(curve))} (rms ${fine(Math.sqrt(energy(curve) / curve.length))})`,
    ],
  ]);
}

export async function measure(recordings) {
  const atFullScale = (sound) => sound.map((x) => scale(x, 1 / worst(sound, peak)));
  const music = recordings('music', 6).map(({ sound }) => atFullScale(sound));
  limiterTable(music);
  protectionTable(music);
  agreementTable(music);
}
