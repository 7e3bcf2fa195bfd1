import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { parse } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Container } from '../codecs/containers.ts';
import { UserError } from '../codecs/errors.ts';
import { describeError } from '../codecs/node/errors.ts';
import { systemPath } from '../codecs/node/names.ts';
import { withAudio } from '../codecs/node/read.ts';
import { removeTemporary, temporaryPath } from '../codecs/node/temporary.ts';
import { containerNamed } from '../codecs/node/write.ts';
import { nearestChainRate } from '../codecs/types.ts';
import type { Settings } from '../dsp/parameters/settings.ts';
import type { TrackInfo } from '../protocol/studio.ts';
import type { Clip } from './listening/versions.ts';

/** The page holds a track whole: this is 512 MB of stereo, or 23 minutes at 48 kHz. */
const MAX_FRAMES = 2 ** 26;

/** Renders one file as `bantam render` does, and gives its warnings. */
export type Renderer = (job: {
  input: string;
  output: string;
  container: Container;
  settings: Required<Settings>;
}) => Promise<readonly string[]>;

/** Reads part of an audio file into memory. */
export function readClip(path: string, startSeconds: number, seconds: number): Promise<Clip> {
  return withAudio(path, async ({ rateHz, channels, blocks }) => {
    const frames = Math.round(seconds * rateHz);
    const sound = Array.from({ length: channels }, () => new Float32Array(frames));
    let at = -Math.round(startSeconds * rateHz);
    for await (const block of blocks) {
      block.forEach((samples, channel) =>
        sound[channel].set(samples.subarray(Math.max(0, -at), frames - at), Math.max(0, at)),
      );
      at += block[0].length;
      if (at >= frames) break;
    }
    return { rateHz, sound };
  });
}

async function inspect(path: string, name: string): Promise<TrackInfo> {
  const found = await withAudio(path, async ({ rateHz, channels, blocks, warnings }) => {
    if (nearestChainRate(rateHz) !== rateHz)
      throw new UserError(`its rate is ${rateHz} Hz. Convert it with bantam render --rate.`);
    let frames = 0;
    for await (const block of blocks) {
      frames += block[0].length;
      if (frames <= MAX_FRAMES) continue;
      throw new UserError(
        `the studio plays up to ${Math.floor(MAX_FRAMES / rateHz / 60)} minutes at its rate. bantam render takes any length.`,
      );
    }
    if (frames === 0) throw new UserError('it holds no audio');
    return { rateHz, channels, frames, warnings };
  });
  const hash = createHash('sha256');
  await pipeline(createReadStream(systemPath(path)), hash);
  return { id: hash.digest('hex'), name, ...found };
}

/** The audio that the studio was given. The page reaches these files, by their hashes, and no others. */
export class Tracks {
  private readonly known = new Map<string, { info: TrackInfo; path: string }>();

  private readonly renderer: Renderer;

  constructor(renderer: Renderer) {
    this.renderer = renderer;
  }

  get all(): TrackInfo[] {
    return [...this.known.values()].map(({ info }) => info);
  }

  find(id: string): TrackInfo | undefined {
    return this.known.get(id)?.info;
  }

  async add(path: string, name: string): Promise<TrackInfo> {
    const info = await inspect(path, name).catch((error: unknown) => {
      throw new UserError(`${name}: ${describeError(error)}`);
    });
    this.known.set(info.id, { info, path });
    return info;
  }

  /** Keeps a copy for as long as the studio runs. */
  async receive(bytes: AsyncIterable<Uint8Array>, name: string): Promise<TrackInfo> {
    const path = temporaryPath(tmpdir());
    try {
      await pipeline(bytes, createWriteStream(path, { flags: 'wx', mode: 0o600 }));
      return await this.add(path, name);
    } catch (error) {
      removeTemporary(path);
      throw error;
    }
  }

  read(id: string, startSeconds = 0, seconds = Infinity): Promise<Clip> {
    const { info, path } = this.get(id);
    return readClip(path, startSeconds, Math.min(seconds, info.frames / info.rateHz));
  }

  /** Renders a track into a temporary file, as `bantam render` would. */
  async render(
    id: string,
    settings: Required<Settings>,
  ): Promise<{ file: string; name: string; warnings: readonly string[] }> {
    const { info, path } = this.get(id);
    const container = containerNamed(info.name) ?? 'wav';
    const file = temporaryPath(tmpdir());
    const warnings = await this.renderer({ input: path, output: file, container, settings }).catch((error: unknown) => {
      throw new UserError(`${info.name}: ${describeError(error)}`);
    });
    return { file, name: `${parse(info.name).name} (Bantam).${container}`, warnings };
  }

  private get(id: string): { info: TrackInfo; path: string } {
    const track = this.known.get(id);
    if (!track) throw new UserError('the studio no longer has that track');
    return track;
  }
}
