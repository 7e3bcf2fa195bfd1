// Mains hum out of a recording. A sweep passes each of the hum's lines in a moment, so a running median of a line's
// amplitude and phase is the hum alone.
import { hann } from '../../dsp/blocks/window.ts';
import { median } from '../measurement/grid.ts';
import type { Signal } from './deconvolve.ts';

const LINES_HZ = [...new Set([50, 60].flatMap((mainsHz) => [1, 2, 3, 4, 5, 6, 7].map((order) => order * mainsHz)))];
/** A window of twice this has a zero at every other line. */
const HOP_SECONDS = 0.1;
const MEDIAN_HOPS = 10;
/** A line is there if its median is this many times what varies about it. */
const STEADY = 1.5;

/** The cosine's and the sine's amplitudes at a frequency, for windows a hop apart. */
function demodulate(samples: Float32Array, window: Float64Array, radians: number): [number[], number[]] {
  const hop = window.length / 2;
  const [cosine, sine] = [Math.cos, Math.sin].map((wave) => window.map((weight, n) => weight * wave(radians * n)));
  const parts: [number[], number[]] = [[], []];
  for (let start = 0; start + window.length <= samples.length; start += hop) {
    let [re, im] = [0, 0];
    for (let n = 0; n < window.length; n++) {
      re += cosine[n] * samples[start + n];
      im += sine[n] * samples[start + n];
    }
    const [c, s] = [Math.cos(radians * start), Math.sin(radians * start)];
    parts[0].push((2 * (re * c - im * s)) / hop);
    parts[1].push((2 * (im * c + re * s)) / hop);
  }
  return parts;
}

export function withoutHum({ rateHz, samples }: Signal): Signal {
  const hop = Math.round(HOP_SECONDS * rateHz);
  const window = hann(2 * hop);
  const cleaned = samples.slice();
  for (const hz of LINES_HZ) {
    const radians = (2 * Math.PI * hz) / rateHz;
    const raw = demodulate(samples, window, radians);
    const [cosines, sines] = raw.map((part) =>
      part.map((_, at) => median(part.slice(Math.max(0, at - MEDIAN_HOPS), at + MEDIAN_HOPS + 1))),
    );
    const steady = median(cosines.map((cosine, at) => Math.hypot(cosine, sines[at])));
    const varying = median(cosines.map((cosine, at) => Math.hypot(raw[0][at] - cosine, raw[1][at] - sines[at])));
    if (!(steady > STEADY * varying)) continue;
    for (let n = 0; n < samples.length; n++) {
      const place = Math.max(0, Math.min(cosines.length - 1.001, n / hop - 1));
      const at = Math.floor(place);
      const cosine = cosines[at] + (place - at) * (cosines[at + 1] - cosines[at]);
      const sine = sines[at] + (place - at) * (sines[at + 1] - sines[at]);
      cleaned[n] -= cosine * Math.cos(radians * n) + sine * Math.sin(radians * n);
    }
  }
  return { rateHz, samples: cleaned };
}
