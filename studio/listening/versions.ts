import { UserError } from '../../codecs/errors.ts';
import { dbToGain } from '../../dsp/blocks/maths.ts';
import { Chain } from '../../dsp/chain/chain.ts';
import { LoudnessMeter } from '../../dsp/meters/loudness.ts';
import { TruePeakMeter } from '../../dsp/meters/true-peak.ts';
import { settingsOf, type Preset } from '../../presets/format.ts';

export interface Clip {
  readonly rateHz: number;
  readonly sound: readonly Float32Array[];
}

const LEVEL_LUFS = -18;
const CEILING_DBTP = -1;
/** The chain first runs on the passage's end, so that it has settled and found the treble's edge, and the result loops. */
const RUN_IN_SECONDS = 2;
const FADE_SECONDS = 0.005;

function processLoop({ rateHz, sound }: Clip, preset: Preset): Float32Array[] {
  const chain = new Chain({ rateHz, channels: sound.length }, settingsOf(preset), { fixed: true });
  const frames = sound[0].length;
  const runInFrames = Math.min(frames, RUN_IN_SECONDS * rateHz);
  const lead = runInFrames + chain.latencyFrames;
  const looped = sound.map((samples) =>
    new Float32Array(lead + frames).map((_, n) => samples[(n + frames - runInFrames) % frames]),
  );
  chain.process(looped, looped);
  return looped.map((samples) => samples.subarray(lead));
}

/** A passage through each preset: in time with each other, equally loud by ITU-R BS.1770, and without clipping. */
export function matchedVersions(passage: Clip, presets: readonly Preset[]): Clip[] {
  const { rateHz } = passage;
  const format = { rateHz, channels: passage.sound.length };
  const measured = presets.map((preset) => {
    const sound = processLoop(passage, preset);
    const [loudness, peak] = [new LoudnessMeter(format), new TruePeakMeter(format)];
    loudness.process(sound);
    peak.process(sound);
    peak.finish();
    if (loudness.integratedLufs === -Infinity) throw new UserError(`the passage is silent through ${preset.name}`);
    return { sound, lufs: loudness.integratedLufs, peakDbtp: peak.peakDbtp };
  });
  const levelLufs = Math.min(LEVEL_LUFS, ...measured.map(({ lufs, peakDbtp }) => lufs + CEILING_DBTP - peakDbtp));
  const fadeFrames = FADE_SECONDS * rateHz;
  return measured.map(({ sound, lufs }) => {
    const gain = dbToGain(levelLufs - lufs);
    const faded = (sample: number, n: number, { length }: Float32Array): number =>
      sample * gain * Math.min(1, n / fadeFrames, (length - n) / fadeFrames);
    return { rateHz, sound: sound.map((samples) => samples.map(faded)) };
  });
}
