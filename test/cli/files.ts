// Audio files for the command's tests.
import { execFileSync, spawnSync } from 'node:child_process';
import { withAudio } from '../../codecs/node/read.ts';
import { peak } from '../support/analysis.ts';
import { concat, minus, mix, noise, RATE, sine } from '../support/signals.ts';

/** Stereo sound with bass, a tone and noise. */
export const programme = (seconds, rate = RATE) =>
  [1, 2].map((seed) =>
    mix(sine(70, seconds, 0.3, rate), sine(440 * seed, seconds, 0.1, rate), noise(seconds, 0.02, seed, rate)),
  );

/** A whole file by Bantam's own reader. */
export const readWhole = (path) =>
  withAudio(path, async (reader) => {
    const blocks = await Array.fromAsync(reader.blocks, (block) => block.map((channel) => channel.slice()));
    const sound = Array.from({ length: reader.channels }, (_, channel) =>
      concat(...blocks.map((block) => block[channel])),
    );
    return { ...reader, sound };
  });

/** The largest difference between two sounds; Infinity if their shapes differ. */
export const difference = (a, b) =>
  a.length === b.length && a[0].length === b[0].length ? Math.max(...a.map((x, n) => peak(minus(x, b[n])))) : Infinity;

/** What ffprobe says of a file. Tag names are in lower case. */
export function probe(path) {
  const options = ['-v', 'error', '-show_streams', '-show_format', '-show_chapters', '-of', 'json'];
  const { streams, format, chapters } = JSON.parse(execFileSync('ffprobe', [...options, path], { encoding: 'utf8' }));
  return {
    ...streams[0],
    pictures: streams.slice(1),
    tags: Object.fromEntries(Object.entries(format.tags ?? {}).map(([name, value]) => [name.toLowerCase(), value])),
    markers: chapters.map(({ start_time: seconds, tags }) => [Number(seconds), tags?.title]),
  };
}

/** Integrated loudness and true peak by ffmpeg's ebur128. */
export function ebur128(path) {
  const options = ['-i', path, '-af', 'ebur128=peak=true:framelog=verbose', '-f', 'null', '-'];
  const summary = spawnSync('ffmpeg', options, { encoding: 'utf8' }).stderr.split('Summary:').at(-1);
  return { lufs: Number(/I:\s+(\S+)/.exec(summary)[1]), dbtp: Number(/Peak:\s+(\S+)/.exec(summary)[1]) };
}

export const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);

export function riffChunk(id, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from(id), u32(body.length), body, Buffer.alloc(body.length % 2)]);
}

/** A WAV file of 16-bit mono at 48 kHz, with these chunks after `fmt `. */
export const wavOf = (...chunks) =>
  riffChunk('RIFF', 'WAVE', riffChunk('fmt ', u32(0x10001, 48000, 96000, 0x100002)), ...chunks);
