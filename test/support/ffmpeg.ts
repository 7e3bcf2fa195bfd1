import { execFileSync } from 'node:child_process';
import { RATE, signal } from './signals.ts';

/** Runs ffmpeg and gives its standard output. */
export const ffmpeg = (args, input = undefined) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args.map(String)], { input, maxBuffer: 2 ** 31 });

const rawInput = (sound, rate) => ['-f', 'f64le', '-ar', rate, '-ac', sound.length, '-i', '-'];

const interleave = (sound) =>
  Buffer.from(
    signal(sound.length * sound[0].length, (n) => sound[n % sound.length][Math.floor(n / sound.length)]).buffer,
  );

function split(bytes, channels) {
  const samples = new Float64Array(Uint8Array.from(bytes).buffer);
  return Array.from({ length: channels }, (_, c) =>
    signal(samples.length / channels, (n) => samples[n * channels + c]),
  );
}

/** Reads an audio file; at its own rate, unless one is given. */
export function decode(file, { channels = 2, rate = undefined, seconds = undefined } = {}) {
  const resample = rate ? ['-af', `aresample=${rate}:resampler=soxr`] : [];
  return split(
    ffmpeg(['-i', file, ...(seconds ? ['-t', seconds] : []), ...resample, '-ac', channels, '-f', 'f64le', '-']),
    channels,
  );
}

/** Writes an audio file; `codec` holds ffmpeg's output options. */
export function encode(file, sound, { rate = RATE, codec = ['-c:a', 'pcm_f32le'] } = {}) {
  ffmpeg([...rawInput(sound, rate), ...codec, file], interleave(sound));
}

/** A sound through a filter graph that keeps its number of channels. */
export const filtered = (sound, graph, rate = RATE) =>
  split(ffmpeg([...rawInput(sound, rate), '-af', graph, '-f', 'f64le', '-'], interleave(sound)), sound.length);

/** One of Calf's LV2 plugins, as a filter for a graph. */
export const calf = (plugin, controls) => `lv2=p=http\\\\://calf.sourceforge.net/plugins/${plugin}:c=${controls}`;
