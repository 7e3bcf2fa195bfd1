import type { Block, Channels } from '../blocks/block.ts';
import { Arena, type Doubles } from '../kernels/arena.ts';

const PIECE_FRAMES = 1024;

/** Brings audio of any length to where the kernels can reach it. It is for files and displays: `pieces` allocates. */
export class Staging {
  readonly arena = new Arena();
  private readonly room: Block;

  constructor(channels: number) {
    this.room = this.arena.block(channels, PIECE_FRAMES);
  }

  /** Copies of these frames, piece by piece, with silence after each. NaN and infinity become silence too. */
  *pieces(audio: Channels, frames: number = audio[0].length, offset = 0): Generator<Block> {
    for (let done = 0; done < frames; done += PIECE_FRAMES) {
      const count = Math.min(PIECE_FRAMES, frames - done);
      yield this.room.map((room, channel) => {
        const samples = audio[channel].subarray(offset + done);
        for (let n = 0; n < count; n++) room[n] = Math.abs(samples[n]) < 1e30 ? samples[n] : 0;
        return room.fill(0, count).subarray(0, count) as Doubles;
      });
    }
  }
}
