import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeAudio } from '../../codecs/node/write.ts';
import type { Sound } from '../../codecs/types.ts';
import { dbToGain } from '../../dsp/blocks/maths.ts';
import { render, TruePeakMeter } from '../../dsp/index.ts';
import { DEFAULT_PRESET, FLAT_PRESET, settingsOf } from '../../presets/index.ts';
import { DEMO_RATE_HZ, demoMusic } from './music.ts';

const FORMAT = { rateHz: DEMO_RATE_HZ, channels: 2 };
const CEILING_DBTP = -1;
/** Each file is processed after this much of its own end, and before as much of its start, so that it loops too. */
const OVERLAP_FRAMES = 2 * FORMAT.rateHz;
const SEAM_FRAMES = FORMAT.rateHz / 100;

export interface DemoFile {
  readonly path: string;
  readonly description: string;
}

function overlapped(samples: Float64Array): Float64Array {
  const frames = samples.length;
  return new Float64Array(frames + 2 * OVERLAP_FRAMES).map((_, n) => samples[(n + frames - OVERLAP_FRAMES) % frames]);
}

/** Cuts the overlap off. The chain's state does not repeat exactly, so the end is faded into what precedes the start. */
function looped(samples: Float64Array): Float64Array {
  const loop = samples.slice(OVERLAP_FRAMES, -OVERLAP_FRAMES);
  for (let n = 1; n <= SEAM_FRAMES; n++)
    loop[loop.length - n] += (1 - n / SEAM_FRAMES) * (samples[OVERLAP_FRAMES - n] - loop[loop.length - n]);
  return loop;
}

/** Writes the music before and after the preset `default` into a folder, in place of an earlier demo's files. */
export async function writeDemo(folder: string): Promise<DemoFile[]> {
  const laptop = settingsOf(DEFAULT_PRESET);
  const cutoffHz = laptop.parameters['speaker.cutoff'];
  const loudspeakerAlone = {
    ...laptop,
    parameters: { ...settingsOf(FLAT_PRESET).parameters, 'speaker.cutoff': cutoffHz, 'audition.speaker': true },
  };
  const before = demoMusic().map(overlapped);
  const after = render(before, FORMAT.rateHz, laptop);
  const heard = [before, after].map((sound) => render(sound, FORMAT.rateHz, loudspeakerAlone));

  // One gain for both, so that they differ as they would on the laptop at one setting of its volume.
  const meter = new TruePeakMeter(FORMAT);
  for (const sound of heard) meter.process(sound);
  const gain = dbToGain(CEILING_DBTP - meter.peakDbtp);
  const [heardBefore, heardAfter] = heard.map((sound) => sound.map((samples) => samples.map((x) => gain * x)));

  const files: [string, Sound, string][] = [
    ['1-before.wav', before, 'The music as it is. Play this and the next on a small loudspeaker.'],
    ['2-after.wav', after, 'The music through Bantam, with the preset default.'],
    ['3-laptop-before.wav', heardBefore, 'The first as a laptop would play it. Use headphones for this and the next.'],
    ['4-laptop-after.wav', heardAfter, 'The second as a laptop would play it, at the same gain.'],
  ];
  mkdirSync(folder, { recursive: true });
  for (const [name, sound] of files) {
    const loop = sound.map(looped);
    await writeAudio(join(folder, name), { ...FORMAT, sampleFormat: 's24' }, [loop], { force: true });
  }
  return files.map(([name, , description]) => ({ path: join(folder, name), description }));
}
