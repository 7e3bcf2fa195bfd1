// The treble card's picture, and its trial of the edge finder on real codecs.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cut, edgeTrack, telephone, throughCodec } from '../dsp/treble/measures.ts';
import { median } from '../support/analysis.ts';
import { encode } from '../support/ffmpeg.ts';
import { render } from '../support/render.ts';
import { concat, RATE } from '../support/signals.ts';
import { imagePath, printTable } from './output.ts';

/** Three seconds of a recording, three times: cut at 8 kHz, extended, and whole. */
export function drawSpectrogram({ name, sound }) {
  const narrow = cut(sound, 8000);
  const parts = [narrow, render(narrow, { 'treble.on': true }), sound].map(([x]) => x.subarray(RATE, 4 * RATE));
  const graph = 'showspectrumpic=s=900x360:color=magma:stop=20000:drange=100';
  encode(imagePath('treble-spectrogram.png'), [concat(...parts)], { codec: ['-lavfi', graph, '-update', '1'] });
  console.log(`Drew docs/images/treble-spectrogram.png from ${name}\n`);
}

export function printEdges({ music, speech }) {
  const folder = mkdtempSync(join(tmpdir(), 'bantam-treble-'));
  const lossy = (name, extension) =>
    [32, 64, 128].map((kbps) => [
      `${name}, ${kbps} kb/s`,
      music,
      (sound) => throughCodec(sound, folder, extension, `-b:a ${kbps}k`),
    ]);
  const sources = [
    ['speech, full band', speech, (sound) => sound],
    ['speech, telephone band in G.711', speech, (sound) => telephone(sound, folder, 'mulaw')],
    ['music, cut at 8 kHz', music, (sound) => cut(sound, 8000)],
    ...lossy('MP3', 'mp3'),
    ...lossy('AAC', 'm4a'),
    ...lossy('Opus', 'opus'),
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
