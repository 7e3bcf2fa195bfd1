// The measures that the treble's tests and its card share.
import { join } from 'node:path';
import { RealFft } from '../../../dsp/blocks/fft.ts';
import { hann } from '../../../dsp/blocks/window.ts';
import { Chain } from '../../../dsp/chain/chain.ts';
import { READOUT } from '../../../dsp/chain/readouts.ts';
import { Arena } from '../../../dsp/kernels/arena.ts';
import { bandpass, energy, powerDb, powerWhere, spectrum } from '../../support/analysis.ts';
import { decode, encode } from '../../support/ffmpeg.ts';
import { flat, play } from '../../support/render.ts';
import { minus, RATE, sine, stereo } from '../../support/signals.ts';

const FRAME = 2048;
const WINDOW = hann(FRAME);
const FFT = new RealFft(new Arena(), FRAME);
/** Recordings that were once lossy are reliable up to here. */
const RELIABLE_HZ = 15500;

export const cut = (sound, edgeHz, rate = RATE) => sound.map((x) => bandpass(x, 0, edgeHz, rate));

export const given = (edgeHz) => ({ 'treble.on': true, 'treble.auto': false, 'treble.edge': edgeHz });

/** For each frame of 43 ms after the first second, the power of all channels between each two neighbouring bounds. */
export function bandPowers(sound, boundsHz) {
  const bins = boundsHz.map((hz) => Math.ceil((hz * FRAME) / RATE));
  const { time, re, im } = FFT;
  const rows = [];
  for (let at = RATE; at + FRAME <= sound[0].length; at += FRAME / 2) {
    const row = boundsHz.slice(1).map(() => 0);
    for (const x of sound) {
      for (let n = 0; n < FRAME; n++) time[n] = WINDOW[n] * x[at + n];
      FFT.forward();
      for (let band = 0; band < row.length; band++) {
        for (let bin = bins[band]; bin < bins[band + 1]; bin++) row[band] += re[bin] ** 2 + im[bin] ** 2;
      }
    }
    rows.push(row);
  }
  return rows;
}

/** Levels in the missing octave: a row for each frame, and a column for about each third of an octave. */
export function missingLevels(sound, edgeHz) {
  const ratio = Math.min(2, RELIABLE_HZ / edgeHz) / 1.03;
  const count = Math.max(1, Math.round(3 * Math.log2(ratio)));
  const boundsHz = Array.from({ length: count + 1 }, (_, n) => 1.03 * edgeHz * ratio ** (n / count));
  return bandPowers(sound, boundsHz).map((row) => row.map(powerDb));
}

/** For each frame, the mean distance from the true levels. Both are floored 40 dB under the loudest true one. */
export function frameErrors(truth, levels, trimDb = 0) {
  const floor = Math.max(...truth.flat()) - 40;
  const distance = (a, b) => Math.abs(Math.max(a, floor) - Math.max(b + trimDb, floor));
  return truth.map(
    (row, n) => row.reduce((sum, level, band) => sum + distance(level, levels[n][band]), 0) / row.length,
  );
}

/** What a device did to the band under the edge, relative to that band. */
export function changeBelowDb(x, y, edgeHz) {
  const [before, change] = cut([x, minus(y, x)], 0.85 * edgeHz).map((z) => energy(z.subarray(RATE, -RATE / 10)));
  return powerDb(change / before);
}

/** Harmonics of 9 kHz fold onto multiples of 3 kHz: their power, relative to the second harmonic. */
export function aliasesDb(device) {
  const heard = spectrum(device(stereo(sine(9000, 1.5)), 10000)[0].subarray(RATE / 2, -RATE / 4));
  const near = (...lines) => powerWhere(heard, (hz) => lines.some((line) => Math.abs(hz - line) < 8));
  return powerDb(near(3000, 6000, 12000, 15000, 21000) / near(18000));
}

/** The edge that `treble.auto` reports after each tenth of a second. */
export function edgeTrack(sound, rate = RATE, parameters = {}) {
  const chain = new Chain({ rateHz: rate, channels: sound.length }, flat({ 'treble.on': true, ...parameters }));
  const step = Math.round(rate / 10);
  return Array.from({ length: Math.floor(sound[0].length / step) }, (_, n) => {
    play(
      chain,
      sound.map((x) => x.subarray(n * step, (n + 1) * step)),
    );
    return chain.readouts[READOUT.trebleEdgeHz];
  });
}

/** A sound through one of ffmpeg's codecs, and back at the usual rate in 16 bits. */
export function throughCodec(sound, folder, extension, options) {
  const file = join(folder, `coded.${extension}`);
  encode(file, sound, { codec: options.split(' ') });
  return decode(file, { rate: RATE, channels: sound.length }).map((x) => x.map((v) => Math.round(v * 32768) / 32768));
}

/** A telephone channel: 300 to 3400 Hz, at 8 kHz, in G.711's `mulaw` or `alaw`. */
export const telephone = (sound, folder, law) =>
  throughCodec(
    sound.map((x) => bandpass(x, 300, 3400, RATE, 601)),
    folder,
    'wav',
    `-ar 8000 -c:a pcm_${law}`,
  );
