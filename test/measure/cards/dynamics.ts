import { ExcursionMeter } from '../../../dsp/meters/excursion.ts';
import { distortionDb, duckingDb, hardMaterial, kicks } from '../../dsp/dynamics/material.ts';
import { auditionErrorsDb, LAPTOP_CURVE } from '../../dsp/loudspeaker/curves.ts';
import { ebur128, metered, meterErrors } from '../../dsp/meters/ebur128.ts';
import { db, energy, peak } from '../../support/analysis.ts';
import { calf, ffmpeg, filtered } from '../../support/ffmpeg.ts';
import { render } from '../../support/render.ts';
import { concat, mix, noise, RATE, scale, sine, stereo } from '../../support/signals.ts';
import { printTable } from '../output.ts';

const CEILING = 10 ** (-1 / 20);
const fine = (value) => value.toFixed(2).replace('-0.00', '0.00');
const louder = (sound, gainDb) => sound.map((x) => scale(x, 10 ** (gainDb / 20)));
const worst = (items, read) => Math.max(...items.map(read));
const bantam = (changes) => (sound, rate) => render(sound, { 'limiter.on': true, ...changes }, { rate });

const LIMITERS = {
  'Two-band': bantam({}),
  'Two-band, low latency': bantam({ latency: 'low' }),
  Wideband: bantam({ 'limiter.method': 'wideband' }),
  x42: (sound) => filtered(sound, 'lv2=p=http\\\\://gareus.org/oss/lv2/dpl#stereo:c=threshold=-1|truepeak=1'),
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
  const joined = [0, 1].map((channel) => concat(...music.map((sound) => sound[channel])));
  const loud = music.length > 0 && louder(joined, 12);
  const columns = Object.values(LIMITERS).map((limit) => {
    const [limitedHard, limitedMusic] = [limit(hard), loud && limit(loud)];
    const onMusic = loud && ebur128(limitedMusic);
    const bassDb = (hz) =>
      distortionDb(limit([0, 1].map(() => sine(hz, 2, 4 * CEILING)))[0].subarray(0.5 * RATE, 1.5 * RATE), hz);
    return {
      'Over the ceiling, hard material (dB)': fine(ebur128(limitedHard).peakDbtp + 1),
      'The same, by the long resampler (dB)': fine(reconstructedDb(limitedHard) + 1),
      'Distortion of 20, 41 and 110 Hz, worst (dB)': worst([20, 41.2, 110], bassDb),
      'A 3 kHz tone ducked by bursts of bass (dB)': duckingDb(limit),
      ...(loud && {
        'Over the ceiling, music (dB)': fine(onMusic.peakDbtp + 1),
        'Music, by the long resampler (dB)': fine(reconstructedDb(limitedMusic) + 1),
        'Music raised by 6 dB (LUFS)': ebur128(limit(louder(joined, 6))).integratedLufs,
        'Music raised by 12 dB (LUFS)': onMusic.integratedLufs,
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
      (latency) => ebur128(bantam({ latency })(louder(hardMaterial(rate), 24), rate), rate).peakDbtp + 1,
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

/** A quiet speaker, a pause, a loud one and the quiet one again, over noise. Each is read once the gain has had 5 s. */
function levellerTable(speech) {
  const talk = [0, 1].map((channel) => concat(...speech.map(({ sound }) => sound[channel])));
  const at = (lufs) => louder(talk, lufs - ebur128(talk).integratedLufs);
  const parts = {
    'Quiet speech': at(-32),
    'Noise in a pause': stereo(new Float64Array(10 * RATE)),
    'Loud speech': at(-12),
    'Quiet speech again': at(-32),
  };
  const clean = [0, 1].map((channel) => concat(...Object.values(parts).map((sound) => sound[channel])));
  const input = clean.map((x, channel) => mix(x, noise(x.length / RATE, 0.001, channel + 1)));
  const outputs = {
    Input: input,
    Leveller: render(input, { 'leveller.on': true }),
    'ffmpeg dynaudnorm': filtered(input, 'dynaudnorm'),
    'ffmpeg speechnorm': filtered(input, 'speechnorm=e=4'),
  };
  let end = 0;
  const rows = Object.entries(parts).map(([name, [{ length }]]) => {
    const from = end + 5 * RATE;
    end += length;
    return [
      name,
      ...Object.values(outputs).map((sound) => ebur128(sound.map((y) => y.subarray(from, end))).integratedLufs),
    ];
  });
  printTable([['LUFS', ...Object.keys(outputs)], ...rows]);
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
    ['Loudness of `audition.compare` against the processed signal (LU)', fine(worst(music, mismatch))],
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
  const speech = recordings('speech');
  if (speech.length > 0) levellerTable(speech);
  protectionTable(music);
  agreementTable(music);
}
