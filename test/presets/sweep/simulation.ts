// Simulated devices, rooms and recorders. They share no code with the analysis: the filters, the convolution, the
// resampling and the codecs are ffmpeg's.
import { join } from 'node:path';
import { MEASUREMENT, testSignal } from '../../../presets/sweep/signal.ts';
import { amplitudeAt, db, median, peak, transform } from '../../support/analysis.ts';
import { decode, encode, filtered } from '../../support/ffmpeg.ts';
import { concat, impulse, noise, RATE, scale, signal, sine } from '../../support/signals.ts';

/**
 * A driver whose force factor falls and whose suspension stiffens as the cone leaves its rest. Travel is in units of
 * that at which the force factor is down to 82%; `drive` is the travel for full scale far below resonance.
 */
export function driver({ resonanceHz, q, drive }, x) {
  const step = (2 * Math.PI * resonanceHz) / RATE;
  let [travel, speed] = [0, 0];
  return x.map((sample) => {
    const force = 1 / (1 + 0.22 * (travel - 0.1) ** 2);
    const spring = travel * (1 + 0.1 * travel + 0.3 * travel * travel);
    const acceleration = force * drive * sample - (speed / q) * (0.3 + 0.7 * force * force) - spring;
    speed += step * acceleration;
    travel += step * speed;
    return acceleration / drive;
  });
}

/** A device's own peak limiter. */
function limiter(thresholdDb, x) {
  const [threshold, release] = [10 ** (thresholdDb / 20), Math.exp(-1 / (0.1 * RATE))];
  let held = 0;
  return x.map((sample) => sample * Math.min(1, threshold / (held = Math.max(Math.abs(sample), held * release))));
}

const bells = (...list) => list.map(([hz, q, gain]) => `equalizer=f=${hz}:t=q:w=${q}:g=${gain}`).join(',');

/** `tone` is the rest of the response, as an ffmpeg filter graph. */
export const DEVICES = {
  laptop: {
    resonanceHz: 380,
    q: 1.1,
    drive: 3,
    tone: `highpass=f=120,${bells([900, 1.4, -4], [2500, 1.5, 7], [7000, 2, 5])},lowpass=f=15000`,
  },
  phone: {
    resonanceHz: 850,
    q: 1.6,
    drive: 1.5,
    limiterDb: -7,
    tone: `highpass=f=300,${bells([2200, 1, -3], [5500, 1.5, 10])},lowpass=f=11000`,
  },
  television: {
    resonanceHz: 130,
    q: 0.9,
    drive: 4,
    tone: `highpass=f=70,${bells([450, 1.5, 5], [3200, 1.2, -7], [9000, 1.5, 3])}`,
  },
};

/** What makes the device's distortion, without its tone. */
export const motor = (device, x) => driver(device, device.limiterDb ? limiter(device.limiterDb, x) : x);
export const playOn = (device, x) => filtered([motor(device, x)], device.tone)[0];

/** The level in dB of an impulse response, as a function of frequency. */
export function levelsOf(response) {
  const { re, im } = transform(response);
  return (hz) => db(Math.hypot(...[re, im].map((part) => part[Math.round((hz * re.length) / RATE)])));
}

export const trueCurve = (device) => levelsOf(scale(playOn(device, scale(impulse(2 ** 16), 1e-3)), 1e3));

const sixths = (lowHz, highHz) =>
  Array.from({ length: Math.floor(6 * Math.log2(highHz / lowHz)) + 1 }, (_, n) => lowHz * 2 ** (n / 6));

/**
 * The RMS difference of a measured curve from the true one, wherever that is within 15 dB of its midrange, up to `topHz`.
 * The overall level is no part of it. A frequency that the measured curve leaves out counts, at the level of its end.
 */
export function errorDb(points, truth, topHz = 16000) {
  const midrange = median(sixths(500, 4000).map(truth));
  const differences = sixths(20, topHz)
    .filter((hz) => truth(hz) > midrange - 15)
    .map((hz) => {
      const above = points.findIndex(([pointHz]) => pointHz >= hz);
      const [[lowHz, low], [highHz, high]] = above > 0 ? points.slice(above - 1) : [0, 0].map(() => points.at(above));
      return low + ((high - low) * Math.log(hz / lowHz)) / (Math.log(highHz / lowHz) || 1) - truth(hz);
    });
  const offset = differences.reduce((sum, value) => sum + value) / differences.length;
  return Math.sqrt(differences.reduce((sum, value) => sum + (value - offset) ** 2, 0) / differences.length);
}

/** What a steady sine at the input does to the motor: its harmonics 2 to 5 referred to the input, and the gain lost. */
export function strain(device, hz, levelDb) {
  const settled = (x) => motor(device, x).subarray(0.2 * RATE);
  const gainAt = (f, amplitude = 1e-4) => amplitudeAt(settled(sine(f, 0.6, amplitude)), f) / amplitude;
  const amplitude = 10 ** (levelDb / 20);
  const y = settled(sine(hz, 0.6, amplitude));
  const orders = [2, 3, 4, 5].filter((order) => order * hz < 20000);
  return {
    distortion: Math.hypot(...orders.map((order) => amplitudeAt(y, order * hz) / gainAt(order * hz))) / amplitude,
    compressionDb: db(gainAt(hz) / gainAt(hz, amplitude)),
  };
}

/** The level at which a steady sine first gives 10% of distortion or 2 dB of compression; 0 if none up to -1 dBFS does. */
export function trueLimitDb(device, hz) {
  const isOver = (levelDb) => {
    const { distortion, compressionDb } = strain(device, hz, levelDb);
    return distortion > 0.1 || compressionDb > 2;
  };
  if (!isOver(-1)) return 0;
  let [under, over] = [-41, -1];
  while (over - under > 0.2)
    [under, over] = isOver((under + over) / 2) ? [under, (under + over) / 2] : [(under + over) / 2, over];
  return under;
}

/**
 * The impulse response of a furnished room of 5 by 4 by 2.6 m, by the image method (Allen and Berkley 1979), from a
 * source to a microphone `metres` away. Its reverberation time is about 0.4 s. `place` turns the microphone's direction.
 */
export function room(metres, place = 0) {
  const [size, source, reflection] = [[5, 4, 2.6], [1.3, 1.7, 1.05], 0.85];
  const angle = 0.3 + 0.5 * place;
  const microphone = [source[0] + metres * Math.cos(angle), source[1] + metres * Math.sin(angle), source[2]];
  const response = new Float64Array(0.35 * RATE);
  const [xs, ys, zs] = size.map((length, axis) =>
    Array.from({ length: 81 }, (_, n) => n - 40).map((n) => ({
      offset: (n & 1 ? (n + 1) * length - source[axis] : n * length + source[axis]) - microphone[axis],
      bounces: Math.abs(n),
    })),
  );
  for (const x of xs) {
    for (const y of ys) {
      for (const z of zs) {
        const path = Math.sqrt(x.offset ** 2 + y.offset ** 2 + z.offset ** 2);
        const at = Math.round((path / 343) * RATE);
        if (at < response.length) response[at] += (reflection ** (x.bounces + y.bounces + z.bounces) * metres) / path;
      }
    }
  }
  return response;
}

export function convolve(folder, x, response) {
  const file = join(folder, 'room.wav');
  encode(file, [response]);
  return filtered([x], `anull[x];amovie=${file}[h];[x][h]afir=gtype=none,volume=0.5:precision=double`)[0];
}

export const hum = (seconds, peak, mainsHz = 50) =>
  signal(seconds * RATE, (n) =>
    [1, 0.3, 0.5, 0.1, 0.2].reduce(
      (sum, share, k) => sum + peak * share * Math.sin((2 * Math.PI * (k + 1) * mainsHz * n) / RATE),
      0,
    ),
  );

/** Noise whose power falls by about 3 dB an octave, as a room's does. */
export function roomNoise(seconds, rmsDb, seed = 1) {
  let [slow, middle, fast] = [0, 0, 0];
  return noise(seconds, 10 ** (rmsDb / 20) / 3, seed).map(
    (white) =>
      (slow = 0.99765 * slow + 0.099 * white) +
      (middle = 0.963 * middle + 0.2965 * white) +
      (fast = 0.57 * fast + 1.0527 * white) +
      0.1848 * white,
  );
}

export const SWEEPS = testSignal(MEASUREMENT, 'both')[0];

const played = new Map();
/** The test signal as a device plays it. */
export const playedOn = (device) => played.get(device) ?? played.set(device, playOn(device, SWEEPS)).get(device);

/** What a microphone picks up of `x`, whose peak is brought to `peakDb`. */
export function pickUp(x, { peakDb = -8, delay = 0, noiseDb = -80, humDb = undefined, mainsHz = 50, seed = 1 } = {}) {
  const y = concat(new Float64Array(Math.round(delay * RATE)), scale(x, 10 ** (peakDb / 20) / peak(x)));
  const seconds = y.length / RATE;
  for (const added of [
    roomNoise(seconds, noiseDb, seed),
    ...(humDb ? [hum(seconds, 10 ** (humDb / 20), mainsHz)] : []),
  ])
    for (let n = 0; n < y.length; n++) y[n] += added[n];
  return y;
}

/** Writes what a recorder makes of it: at its own rate, by a clock that runs `ppm` fast, and through its codec. */
export function record(file, x, { rate = RATE, ppm = 0, codec = ['-c:a', 'pcm_s16le'] } = {}) {
  const clock = `aresample=${Math.round(rate * (1 + ppm / 1e6))}:resampler=soxr,asetrate=${rate}`;
  encode(file, [x], { codec: ['-af', clock, ...codec] });
  return file;
}

export const recordingIn = (file, rateHz = RATE) => ({ rateHz, channels: decode(file, { channels: 1, rate: rateHz }) });
