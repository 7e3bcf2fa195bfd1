import { pack, u16be, u32be } from '../../bytes.ts';
import { UserError } from '../../errors.ts';
import { BLOCK } from '../../flac/blocks.ts';
import { noMetadata, type Chunk } from '../../metadata.ts';
import { packComments, packPicture } from '../../tags/vorbis.ts';
import { bitsOf, type Output, type AudioSpec, type Encoder } from '../../types.ts';
import { LibFlac } from './libflac.ts';

const COMPRESSION_LEVEL = 5;
const FRAME_LENGTH = 4096;
/** Room for a tagger, so that it need not rewrite the file. */
const PADDING_BYTES = 4096;

const MAX_BLOCK_BYTES = 2 ** 24 - 1;

/** All that stands before the first frame. */
const packBlocks = (blocks: readonly Chunk[]): Buffer =>
  pack(
    'fLaC',
    ...blocks.map(({ id, body }, n) =>
      pack(Buffer.of(Number(id) | (n === blocks.length - 1 ? 128 : 0)), u32be(body.length).subarray(1), body),
    ),
  );

/** What is known only at the end. Zeros stand for unknown. */
interface Totals {
  readonly frames: number;
  readonly minFrameBytes: number;
  readonly maxFrameBytes: number;
  readonly md5: Buffer;
}

function header(spec: AudioSpec, { frames, minFrameBytes, maxFrameBytes, md5 }: Totals): Buffer {
  const { rateHz, channels, sampleFormat, metadata = noMetadata() } = spec;
  const fields =
    (rateHz << 12) | ((channels - 1) << 9) | ((bitsOf(sampleFormat) - 1) << 4) | Math.floor(frames / 2 ** 32);
  const sizes = pack(
    u16be(FRAME_LENGTH),
    u16be(FRAME_LENGTH),
    u32be(minFrameBytes).subarray(1),
    u32be(maxFrameBytes).subarray(1),
  );
  const blocks: Chunk[] = [
    { id: BLOCK.streamInfo, body: pack(sizes, u32be(fields), u32be(frames), md5) },
    { id: BLOCK.comments, body: packComments(metadata, rateHz) },
    ...metadata.chunks,
    ...metadata.pictures.map((picture) => ({ id: BLOCK.picture, body: packPicture(picture) })),
    { id: BLOCK.padding, body: Buffer.alloc(PADDING_BYTES) },
  ];
  if (blocks.some(({ body }) => body.length > MAX_BLOCK_BYTES)) {
    throw new UserError('its picture or its tags pass the 16 MB that FLAC can hold. Write WAV or AIFF.');
  }
  return packBlocks(blocks);
}

export async function writeFlac(output: Output, spec: AudioSpec): Promise<Encoder> {
  const lib = new LibFlac();
  const { c } = lib;
  const encoded: Buffer[] = [];
  let totals: Totals = { frames: spec.frames ?? 0, minFrameBytes: 0, maxFrameBytes: 0, md5: Buffer.alloc(16) };

  const write = lib.pointerTo(6, 1, (_encoder, address, length, frames) => {
    // The library's own header comes with no frames.
    if (frames > 0) encoded.push(Buffer.from(lib.bytes(address, length)));
    return 0;
  });
  const finished = lib.pointerTo(3, 0, (_encoder, address) => {
    // FLAC__StreamMetadata, whose FLAC__StreamMetadata_StreamInfo starts at byte 16.
    const info = lib.bytes(address + 16, 56);
    totals = {
      minFrameBytes: info.readUInt32LE(8),
      maxFrameBytes: info.readUInt32LE(12),
      frames: Number(info.readBigUInt64LE(32)),
      md5: Buffer.from(info.subarray(40)),
    };
  });
  const encoder = c.FLAC__stream_encoder_new();
  c.FLAC__stream_encoder_set_channels(encoder, spec.channels);
  c.FLAC__stream_encoder_set_bits_per_sample(encoder, bitsOf(spec.sampleFormat));
  c.FLAC__stream_encoder_set_sample_rate(encoder, spec.rateHz);
  c.FLAC__stream_encoder_set_compression_level(encoder, COMPRESSION_LEVEL);
  c.FLAC__stream_encoder_set_blocksize(encoder, FRAME_LENGTH);
  if (c.FLAC__stream_encoder_init_stream(encoder, write, 0, 0, finished, 0) !== 0) {
    throw new UserError(`FLAC cannot be written at ${spec.rateHz} Hz. Write WAV or AIFF, or choose another --rate.`);
  }
  const pieceLength = FRAME_LENGTH * spec.channels;
  const address = c.malloc(4 * pieceLength);

  function flush(succeeded: number): Promise<void> {
    if (!succeeded) throw new Error(`The FLAC encoder failed in state ${c.FLAC__stream_encoder_get_state(encoder)}`);
    return output.write(Buffer.concat(encoded.splice(0)));
  }

  await output.write(header(spec, totals));
  return {
    async write(samples) {
      for (let at = 0; at < samples.length; at += pieceLength) {
        const piece = samples.subarray(at, at + pieceLength);
        lib.integers(address, piece.length).set(piece);
        await flush(c.FLAC__stream_encoder_process_interleaved(encoder, address, piece.length / spec.channels));
      }
    },
    async finish() {
      await flush(c.FLAC__stream_encoder_finish(encoder));
      output.patch?.(header(spec, totals), 0);
    },
  };
}
