import { ffmpeg } from '../../support/ffmpeg.ts';
import { RATE } from '../../support/signals.ts';
import { LoudnessMeter } from '../../../dsp/meters/loudness.ts';
import { TruePeakMeter } from '../../../dsp/meters/true-peak.ts';
import { db } from '../../support/analysis.ts';

/** What ffmpeg's ebur128 reads: `momentary` and `shortTerm` every 100 ms, and the whole sound's figures. */
export function ebur128(sound, rate = RATE) {
  const interleaved = new Float64Array(sound.length * sound[0].length);
  sound.forEach((x, channel) => x.forEach((sample, n) => (interleaved[n * sound.length + channel] = sample)));
  const input = ['-f', 'f64le', '-ar', rate, '-ac', sound.length, '-i', '-'];
  const graph = 'ebur128=metadata=1:peak=true,ametadata=print:file=-';
  const text = String(ffmpeg([...input, '-af', graph, '-f', 'null', '-'], Buffer.from(interleaved.buffer)));
  const series = (key) => [...text.matchAll(new RegExp(`r128\\.${key}=(.+)`, 'g'))].map(([, value]) => Number(value));
  return {
    momentary: series('M'),
    shortTerm: series('S'),
    integratedLufs: series('I').at(-1),
    // ffmpeg prints three decimals of the amplitude, which is 0.005 dB near full scale.
    peakDbtp: db(Math.max(...series('true_peaks_ch\\d'))),
  };
}

/** The same from Bantam's meters. */
export function metered(sound, rate = RATE) {
  const format = { rateHz: rate, channels: sound.length };
  const [loudness, truePeak] = [new LoudnessMeter(format), new TruePeakMeter(format)];
  const [momentary, shortTerm] = [[], []];
  for (let at = 0; at + rate / 10 <= sound[0].length; at += rate / 10) {
    loudness.process(sound, rate / 10, at);
    momentary.push(loudness.momentaryLufs);
    shortTerm.push(loudness.shortTermLufs);
  }
  truePeak.process(sound);
  truePeak.finish();
  return { momentary, shortTerm, integratedLufs: loudness.integratedLufs, peakDbtp: truePeak.peakDbtp };
}

/** The largest difference between the two in each reading, once its window has filled. */
export function meterErrors(sound, rate = RATE) {
  const [ours, theirs] = [metered(sound, rate), ebur128(sound, rate)];
  const worst = (key, from) =>
    Math.max(...ours[key].map((lufs, n) => (n >= from && lufs > -70 ? Math.abs(lufs - theirs[key][n]) : 0)));
  return {
    momentary: worst('momentary', 3),
    shortTerm: worst('shortTerm', 29),
    integrated: Math.abs(ours.integratedLufs - theirs.integratedLufs),
    truePeak: Math.abs(ours.peakDbtp - theirs.peakDbtp),
  };
}
