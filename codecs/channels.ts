// Which loudspeaker each channel of a file is for, and mixing them to mono or stereo.
import { UserError } from './errors.ts';
import type { AudioReader, Sound, Speaker } from './types.ts';

const HALF_POWER = Math.SQRT1_2;

/**
 * Each loudspeaker's gains into left and right, in the order of WAV's channel mask. Those of 5.1 are from ITU-R BS.775,
 * annex 4, which leaves the LFE out. The others follow the nearest of those.
 */
const TO_STEREO: Record<Speaker, readonly [number, number]> = {
  FL: [1, 0],
  FR: [0, 1],
  FC: [HALF_POWER, HALF_POWER],
  LFE: [0, 0],
  BL: [HALF_POWER, 0],
  BR: [0, HALF_POWER],
  FLC: [1, 0],
  FRC: [0, 1],
  BC: [0.5, 0.5],
  SL: [HALF_POWER, 0],
  SR: [0, HALF_POWER],
};

const byCount = (...layouts: string[]): Record<number, readonly Speaker[]> =>
  Object.fromEntries(layouts.map((layout) => layout.split(' ') as Speaker[]).map((each) => [each.length, each]));

/** FLAC's order for each number of channels (RFC 9639, section 9.1.3). It is also the usual one in WAV. */
export const USUAL_ORDER = byCount(
  'FL FR FC',
  'FL FR BL BR',
  'FL FR FC BL BR',
  'FL FR FC LFE BL BR',
  'FL FR FC LFE BC SL SR',
  'FL FR FC LFE BL BR SL SR',
);

/** That of Vorbis, and of Opus with mapping family 1 (RFC 7845, section 5.1.1.2). */
export const VORBIS_ORDER = byCount(
  'FL FC FR',
  'FL FR BL BR',
  'FL FC FR BL BR',
  'FL FC FR BL BR LFE',
  'FL FC FR SL SR BC LFE',
  'FL FC FR SL SR BL BR LFE',
);

/** The loudspeakers that a channel mask names, if it accounts for every channel. */
export function speakersOfMask(mask: number, channels: number): Speaker[] | undefined {
  const speakers = (Object.keys(TO_STEREO) as Speaker[]).filter((_, bit) => mask & (1 << bit));
  return speakers.length === channels ? speakers : undefined;
}

function stereoGains({ channels, speakers, warnings }: AudioReader): (readonly [number, number])[] {
  if (channels === 1) return [[1, 1]];
  if (channels === 2) return [TO_STEREO.FL, TO_STEREO.FR];
  const order = speakers ?? USUAL_ORDER[channels];
  if (!speakers)
    warnings.push(`it has no channel layout that Bantam knows, so it was mixed down as ${order.join(' ')}`);
  return order.map((speaker) => TO_STEREO[speaker]);
}

/** `matrix` has a row of gains for each output channel. */
async function* mix(blocks: AsyncIterable<Sound>, matrix: number[][]): AsyncGenerator<Sound> {
  for await (const block of blocks) {
    yield matrix.map((gains) => {
      const sum = new Float64Array(block[0].length);
      gains.forEach((gain, channel) => {
        const samples = block[channel];
        if (gain !== 0) for (let n = 0; n < sum.length; n++) sum[n] += gain * samples[n];
      });
      return sum;
    });
  }
}

/** The audio with one or two channels; without `channels`, with its own. Mono is the mean of left and right. */
export function withChannels(reader: AudioReader, channels?: number): AudioReader {
  if (channels === undefined && reader.channels > 2) {
    throw new UserError(
      `it has ${reader.channels} channels, and Bantam takes mono or stereo. --channels stereo mixes it down in render and analyze.`,
    );
  }
  if (channels === undefined || channels === reader.channels) return reader;
  const gains = stereoGains(reader);
  const matrix =
    channels === 1
      ? [gains.map(([left, right]) => (left + right) / 2)]
      : [0, 1].map((side) => gains.map((each) => each[side]));
  return { ...reader, channels, speakers: undefined, remixed: true, blocks: mix(reader.blocks, matrix) };
}
