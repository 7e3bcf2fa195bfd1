import { batch, signal } from '@preact/signals';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import type { Connection } from '../connection.ts';

const FRAME_MS = 1000 / 30;
const FIGURES_MS = 200;

/** Asks for the analysis as fast as the page can draw it, up to 30 times a second, and not at all while it is hidden. */
export class Frames {
  /** For what moves. */
  readonly live = signal<Frame | undefined>(undefined);
  /** For figures, which must stand still long enough to be read. */
  readonly slow = signal<Frame | undefined>(undefined);
  private readonly connection: Connection;
  private askedAtMs = -Infinity;
  private slowAtMs = -Infinity;
  private lastJson = '';
  private pending = 0;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  start(): void {
    this.pending = requestAnimationFrame((nowMs) => {
      // A little early, or a 60 Hz screen would often miss its second beat.
      if (nowMs - this.askedAtMs < FRAME_MS - 4) return this.start();
      this.askedAtMs = nowMs;
      this.connection.send({ type: 'frame' });
    });
  }

  stop(): void {
    cancelAnimationFrame(this.pending);
    this.live.value = this.slow.value = undefined;
    this.lastJson = '';
  }

  receive(frame: Frame): void {
    // Once silence has settled there is nothing to draw.
    const json = JSON.stringify(frame);
    batch(() => {
      if (json !== this.lastJson) this.live.value = frame;
      if (this.askedAtMs - this.slowAtMs < FIGURES_MS) return;
      this.slow.value = this.live.value;
      this.slowAtMs = this.askedAtMs;
    });
    this.lastJson = json;
    this.start();
  }
}
