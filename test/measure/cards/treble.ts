// Bandwidth extension: cuts the top off recordings, extends them, and compares the result with what was cut.
import { aliasesDb, bandPowers, cut, frameErrors, given, missingLevels } from '../../dsp/treble/measures.ts';
import { mean } from '../../support/analysis.ts';
import { calf, filtered } from '../../support/ffmpeg.ts';
import { render } from '../../support/render.ts';
import { mix } from '../../support/signals.ts';
import { printTable } from '../output.ts';
import { drawSpectrogram, printEdges } from '../treble.ts';

const SECONDS = 6;
const CASES = [
  ['speech', 3400],
  ['music', 4000],
  ['music', 8000],
  ['music', 11000],
];
/** A peer gets the best of these amounts in each column. */
const PEER_TRIMS_DB = Array.from({ length: 21 }, (_, n) => 3 * n - 12);

const bantam =
  (parameters) =>
  (sound, edgeHz, told = true) =>
    render(sound, { ...given(edgeHz), 'treble.auto': !told, ...parameters });
const peer = (graph) => (sound, edgeHz) =>
  filtered(sound, graph(edgeHz)).map((band, channel) => mix(band, sound[channel]));

const DEVICES = [
  ['`adaptive`', bantam({}), [0]],
  ['`adaptive`, low latency', bantam({ latency: 'low' }), [0]],
  ['`rectifier`', bantam({ 'treble.method': 'rectifier' }), [0]],
  ['Calf Exciter', peer((edgeHz) => calf('Exciter', `listen=1|freq=${edgeHz}`)), PEER_TRIMS_DB],
  ['ffmpeg `aexciter`', peer((edgeHz) => `aexciter=listen=1:freq=${edgeHz}`), PEER_TRIMS_DB],
];

/** For each frame, whether the recording has more in the missing octave than below it, and enough to hear. */
function unvoicedFrames(sound, edgeHz) {
  const rows = bandPowers(sound, [100, edgeHz, 2 * edgeHz]);
  const loudest = Math.max(...rows.map(([, above]) => above));
  return rows.map(([below, above]) => above > below && above > loudest / 1000);
}

/** For each device, its error in one case; for speech also in the unvoiced frames alone. */
function errorsOf(sounds, edgeHz, speech) {
  const truths = sounds.map((sound) => missingLevels(sound, edgeHz));
  const narrow = sounds.map((sound) => cut(sound, edgeHz));
  const unvoiced = speech && sounds.flatMap((sound) => unvoicedFrames(sound, edgeHz));
  return DEVICES.map(([, device, trimsDb]) => {
    const levels = narrow.map((sound) => missingLevels(device(sound, edgeHz, false), edgeHz));
    const trials = trimsDb.map((trimDb) => truths.map((truth, n) => frameErrors(truth, levels[n], trimDb)));
    const [best] = trials.sort((a, b) => mean(a.map(mean)) - mean(b.map(mean)));
    return [mean(best.map(mean)), ...(speech ? [mean(best.flat().filter((_, n) => unvoiced[n]))] : [])];
  });
}

export async function measure(recordings) {
  const corpus = { speech: recordings('speech', SECONDS), music: recordings('music', SECONDS) };
  const cases = CASES.filter(([kind]) => corpus[kind].length > 0);
  const errors = cases.map(([kind, edgeHz]) =>
    errorsOf(
      corpus[kind].map(({ sound }) => sound),
      edgeHz,
      kind === 'speech',
    ),
  );
  const titles = cases.flatMap(([kind, edgeHz]) => [
    `${kind}, ${edgeHz / 1000} kHz`,
    ...(kind === 'speech' ? ['unvoiced'] : []),
  ]);
  printTable([
    ['dB', ...titles, 'aliases'],
    ...DEVICES.map(([name, device], row) => [name, ...errors.flatMap((column) => column[row]), aliasesDb(device)]),
  ]);
  drawSpectrogram();
  if (cases.length === CASES.length) printEdges(corpus);
}
