// Whole mixes and voices through the factory presets, heard on each preset's loudspeaker.
import { render } from '../../../dsp/index.ts';
import { findFactoryPreset, settingsOf, withParameters } from '../../../presets/index.ts';
import { bandpass, energy, mean, median, powerDb } from '../../support/analysis.ts';
import { calf, filtered } from '../../support/ffmpeg.ts';
import { concat, minus, mix, RATE, scale, signal, stereo } from '../../support/signals.ts';
import { kicks, line, rumble } from '../../support/sources.ts';
import { bandChangesDb, intelligibility, isNoteHeard, levelDbA, THIRDS_HZ, throughBox } from '../hearing.ts';
import { printTable } from '../output.ts';

const PRESETS = ['tv', 'default', 'phone'].map((id) => findFactoryPreset(id));
const SECONDS = 6;
const LEVEL_DBA = -30;
const ROOM_NOISE = 10 ** ((LEVEL_DBA - 40) / 10);
/** A walking line from D1 to G2. */
const LINE_HZ = [41.2, 49, 55, 61.7, 65.4, 73.4, 82.4, 98, 73.4, 55, 43.7, 36.7];

const bantam = (changes) => (x, preset) =>
  render([x], RATE, settingsOf(withParameters(preset, { 'widen.on': false, ...changes })))[0];
const cutoffOf = (preset) => settingsOf(preset).parameters['speaker.cutoff'];
const DEVICES = {
  Untouched: (x) => x,
  Bantam: bantam({}),
  'At low latency': bantam({ latency: 'low' }),
  '`fixed`': bantam({ 'bass.level': 'fixed', 'correction.on': false }),
  // Its effect depends on the level, so it gets that of a master.
  Calf: (x, preset) =>
    scale(filtered(stereo(scale(x, 4)), calf('BassEnhancer', `freq=${Math.min(250, cutoffOf(preset))}`))[0], 1 / 4),
};

function levelled({ sound }) {
  const x = mix(...sound);
  return scale(x, 10 ** ((LEVEL_DBA - levelDbA(x)) / 20));
}

/** With the levels matched from 4 to 8 kHz. */
function tallestBandDb(original, heard) {
  const changes = bandChangesDb(original, heard).filter((_, band) => THIRDS_HZ[band] <= 8000);
  return Math.max(...changes) - median(changes.filter((_, band) => THIRDS_HZ[band] >= 4000));
}

/** Each recording loses all under 200 Hz, and gets a known part at the power of what it lost. */
function newBassFigures(hear, music, cutoffHz) {
  const rows = music.map((x) => {
    const bass = bandpass(x, 0, 200, RATE, 9601);
    const backing = minus(x, bass);
    const [alone, withLine, withKicks] = [undefined, line(LINE_HZ), kicks(SECONDS)].map((part) =>
      hear(part ? mix(backing, scale(part, Math.sqrt(energy(bass) / energy(part)))) : backing),
    );
    const during = (y, beat, from, to) => y.subarray((beat / 2 + from) * RATE, (beat / 2 + to) * RATE);
    const notes = LINE_HZ.map((hz, beat) =>
      isNoteHeard(...[alone, withLine].map((y) => during(y, beat, 0.03125, 0.46875)), hz, cutoffHz, ROOM_NOISE),
    );
    const [before, after] = [alone, withKicks].map((y) => bandpass(y, 0.7 * cutoffHz, 2.8 * cutoffHz));
    const rises = LINE_HZ.map((_, beat) =>
      powerDb(energy(during(after, beat, 0, 0.08)) / energy(during(before, beat, 0, 0.08))),
    );
    return { heard: mean(notes.map(Number)), riseDb: median(rises) };
  });
  return [100 * mean(rows.map(({ heard }) => heard)), median(rows.map(({ riseDb }) => riseDb))];
}

function figuresFor(device, preset, music, voices) {
  const cutoffHz = cutoffOf(preset);
  const hear = (x) => throughBox(device(x, preset), cutoffHz);
  const tallest = music.map((x) => tallestBandDb(x, hear(x)));
  const speech = concat(...voices);
  const voice = signal(SECONDS * RATE, (n) => speech[n % speech.length]);
  const [bare, processed] = [(x) => throughBox(x, cutoffHz), hear].map((play) =>
    mean(music.map((x) => intelligibility(voice, play(mix(scale(voice, 0.8), scale(x, 0.6))), cutoffHz))),
  );
  const paused = concat(voice, new Float64Array(2 * RATE));
  const noisy = mix(paused, rumble(SECONDS + 2, 50, 0.1 * Math.sqrt(energy(voice) / voice.length)));
  const pause = (x) => x.subarray((SECONDS + 0.5) * RATE, (SECONDS + 1.75) * RATE);
  return [
    median(tallest),
    Math.max(...tallest),
    mean(voices.map((x) => intelligibility(x, hear(x), cutoffHz))),
    processed / bare,
    levelDbA(pause(hear(noisy))) - levelDbA(pause(noisy)),
    ...newBassFigures(hear, music, cutoffHz),
    levelDbA(hear(line(LINE_HZ))) - levelDbA(line(LINE_HZ)),
  ];
}

/** Each with the function that finds the worst preset, and its decimals. */
const ROWS = [
  ["Tallest band over the original's, median (dB)", Math.max, 1],
  ['The same, worst recording (dB)', Math.max, 1],
  ['Intelligibility of speech (ESTOI)', Math.min, 2],
  ['Share of it that a voice over music keeps', Math.min, 2],
  ['Rumble in a pause, against the original (dBA)', Math.max, 0],
  ['Notes of a sine bass line heard under a mix (%)', Math.min, 0],
  ['Rise at each kick under a mix (dB)', Math.min, 1],
  ['A bass line alone, against the original (dBA)', Math.min, 0],
];

export async function measure(recordings) {
  const [music, voices] = ['music', 'speech'].map((kind) => recordings(kind, SECONDS).map(levelled));
  if (music.length === 0) return;
  const columns = Object.values(DEVICES).map((device) =>
    PRESETS.map((preset) => figuresFor(device, preset, music, voices)),
  );
  printTable([
    ['Worst of `tv`, `default` and `phone`', ...Object.keys(DEVICES)],
    ...ROWS.map(([name, worst, decimals], row) => [
      name,
      ...columns.map((presets) => worst(...presets.map((figures) => figures[row])).toFixed(decimals)),
    ]),
  ]);
}
