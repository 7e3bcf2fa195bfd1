import { batch, signal } from '@preact/signals';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import type { Connection } from '../connection.ts';

const SHORTEST_FRAME_MS = 1000 / 30;
const LONGEST_FRAME_MS = 100;
/** Drawing may take this part of the page's time. The rest is for the controls, and for the host. */
const DRAWING_SHARE = 0.4;
const FIGURES_MS = 200;

/** Asks for the analysis up to 30 times a second: less often where drawing is slow, and not while the page is hidden. */
export class Frames {
  /** Every frame, for meters and spectra. */
  readonly live = signal<Frame | undefined>(undefined);
  /** Updated less often, so that figures can be read. */
  readonly slow = signal<Frame | undefined>(undefined);
  private readonly connection: Connection;
  private askedAtMs = 0;
  private slowAtMs = -Infinity;
  private lastJson = '';
  private animation = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  ask(): void {
    this.askedAtMs = performance.now();
    this.connection.send({ type: 'frame' });
  }

  stop(): void {
    cancelAnimationFrame(this.animation);
    clearTimeout(this.timer);
    this.live.value = this.slow.value = undefined;
    this.lastJson = '';
  }

  receive(frame: Frame): void {
    this.animation = requestAnimationFrame(() => {
      const startMs = performance.now();
      const shortestMs = this.show(frame, startMs) ? SHORTEST_FRAME_MS : LONGEST_FRAME_MS;
      // A timer that is set here runs once the browser has painted.
      this.timer = setTimeout(() => {
        const nowMs = performance.now();
        const frameMs = Math.min(LONGEST_FRAME_MS, Math.max(shortestMs, (nowMs - startMs) / DRAWING_SHARE));
        this.timer = setTimeout(() => this.ask(), this.askedAtMs + frameMs - nowMs);
      });
    });
  }

  /** False if there was nothing new to draw, as once silence has settled. */
  private show(frame: Frame, nowMs: number): boolean {
    const json = JSON.stringify(frame);
    const isNew = json !== this.lastJson;
    batch(() => {
      if (isNew) this.live.value = frame;
      if (nowMs - this.slowAtMs < FIGURES_MS) return;
      this.slow.value = this.live.value;
      this.slowAtMs = nowMs;
    });
    this.lastJson = json;
    return isNew;
  }
}
