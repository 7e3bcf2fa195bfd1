// How a preset sounds, as numbers: the level of each octave in each quarter second of one short programme.
import { render } from '../../dsp/bantam.ts';
import { settingsOf } from '../../presets/format.ts';
import { bandpass, powerDb, powerWhere, spectrum } from '../support/analysis.ts';
import { mix, noise, RATE, scale, signal } from '../support/signals.ts';

const SECONDS = 2;
const FRAME_SECONDS = 0.25;
/** Under this, rounding would decide a level. */
const FLOOR_DB = -90;

/** A bass line, a kick, a voice on the left and noise that ends at 7 kHz. The second half passes full scale. */
function programme(rate) {
  const over = (at) => signal(SECONDS * rate, (n) => at(n / rate));
  const wave = (turns) => Math.sin(2 * Math.PI * turns);
  const bass = over((t) => 0.15 * wave([55, 73.4, 41.2, 98][Math.floor(2 * t)] * (t % 0.5)) * wave(t % 0.5) ** 0.25);
  const kick = over(
    (t) => 0.2 * wave(50 * (t % 1) + 1.5 * (1 - Math.exp(-(t % 1) / 0.03))) * Math.exp(-(t % 1) / 0.08),
  );
  const voice = over((t) => [1, 2, 3, 4, 5, 6].reduce((sum, k) => sum + (0.04 * wave(k * (130 * t + wave(t)))) / k, 0));
  const rise = over((t) => 1 + 4 * Math.min(1, Math.max(0, 20 * (t - 1))));
  return [1, 0.3].map((share, channel) => {
    const hiss = bandpass(noise(SECONDS, 0.03, channel + 1, rate), 300, 7000, rate);
    return mix(bass, kick, scale(voice, share), hiss).map((sample, n) => sample * rise[n]);
  });
}

const programmes = new Map();

/** One row for each channel and quarter second, with a level in dB for each octave from 22 Hz up. */
export function levelsOf(preset) {
  const settings = settingsOf(preset);
  const rate = settings.parameters['pal.modulation'] === 'none' ? RATE : 4 * RATE;
  if (!programmes.has(rate)) programmes.set(rate, programme(rate));
  const frames = FRAME_SECONDS * rate;
  return render(programmes.get(rate), rate, settings).flatMap((y) =>
    Array.from({ length: SECONDS / FRAME_SECONDS }, (_, frame) => {
      const powers = spectrum(y.subarray(frame * frames, (frame + 1) * frames), rate);
      return Array.from({ length: Math.floor(Math.log2(rate / 2 / 22)) }, (_, octave) => {
        const power = powerWhere(powers, (hz) => hz >= 22 * 2 ** octave && hz < 44 * 2 ** octave);
        return Math.max(FLOOR_DB, powerDb(power));
      });
    }),
  );
}

/** The form in which the fixtures hold levels: a line of text for each row. */
export const toLines = (levels) => levels.map((row) => row.map((level) => level.toFixed(2)).join(' '));

export const largestChangeDb = (levels, lines) =>
  Math.max(...lines.flatMap((line, row) => line.split(' ').map((was, band) => Math.abs(levels[row][band] - was))));
