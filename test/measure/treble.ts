// The treble card's picture, and its trial of the edge finder on real codecs.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { demoMusic } from '../../cli/demo/music.ts';
import { bandPowers, cut, edgeTrack, telephone, throughCodec } from '../dsp/treble/measures.ts';
import { median, peak, powerDb } from '../support/analysis.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { render } from '../support/render.ts';
import { RATE } from '../support/signals.ts';
import { imagePath, printTable } from './output.ts';

const ROWS = 200;
const RANGE_DB = 80;

/** Three seconds of the demo, three times: cut at 8 kHz, extended, and whole. */
export function drawSpectrogram() {
  const whole = [demoMusic(RATE)[0].subarray(8 * RATE, 12 * RATE)];
  const narrow = cut(whole, 8000);
  const boundsHz = Array.from({ length: ROWS + 1 }, (_, row) => 100 * row);
  const columns = [narrow, render(narrow, { 'treble.on': true }), whole].flatMap((part) => bandPowers(part, boundsHz));
  const loudest = peak(columns.map(peak));
  const pixels = Uint8ClampedArray.from({ length: ROWS * columns.length }, (_, n) => {
    const power = columns[n % columns.length][ROWS - 1 - Math.floor(n / columns.length)];
    return 255 * (1 + powerDb(power / loudest) / RANGE_DB);
  });
  const input = `-f rawvideo -pix_fmt gray -s ${columns.length}x${ROWS} -i -`.split(' ');
  const graph =
    'format=yuv444p,pseudocolor=preset=magma,scale=iw*2:ih*2:flags=neighbor,drawgrid=w=iw/3:h=ih/5:c=white@0.5';
  ffmpeg([...input, '-vf', graph, imagePath('treble-spectrogram.png')], Buffer.from(pixels.buffer));
  console.log('Drew docs/images/treble-spectrogram.png\n');
}

export function printEdges({ music, speech }) {
  const folder = mkdtempSync(join(tmpdir(), 'bantam-treble-'));
  const lossy = (name, extension, rates = [32, 64, 128]) =>
    rates.map((kbps) => [
      `${name}, ${kbps} kb/s`,
      music,
      (sound) =>
        throughCodec(
          sound.map((x) => x.subarray(0, 5 * RATE)),
          folder,
          extension,
          `-b:a ${kbps}k`,
        ),
    ]);
  const sources = [
    ['speech, telephone band in G.711', speech, (sound) => telephone(sound, folder, 'mulaw')],
    ...lossy('MP3', 'mp3'),
    ...lossy('AAC', 'm4a'),
    ...lossy('Opus', 'opus', [12, 32, 64, 128]),
  ];
  try {
    const rows = sources.map(([name, recordings, spoil]) => {
      const tracks = recordings.map(({ sound }) => edgeTrack(spoil(sound))).filter((track) => track.some(Boolean));
      const count = `${tracks.length} of ${recordings.length}`;
      if (tracks.length === 0) return [name, count, '', ''];
      const range = (values, digits) =>
        `${Math.min(...values).toFixed(digits)} to ${Math.max(...values).toFixed(digits)}`;
      const edgesKhz = tracks.map((track) => median(track.filter(Boolean)) / 1000);
      return [
        name,
        count,
        range(edgesKhz, 2),
        range(
          tracks.map((track) => (track.findIndex(Boolean) + 1) / 10),
          1,
        ),
      ];
    });
    printTable([['Source', 'Edges found', 'Edge (kHz)', 'Found after (s)'], ...rows]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
