import { batch, signal } from '@preact/signals';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import type { Connection } from '../connection.ts';

/** The plugin's window on Linux, which alone has `webkit`, draws in software. */
const SHORTEST_FRAME_MS = 1000 / ('webkit' in globalThis ? 20 : 30);
const LONGEST_FRAME_MS = 100;
/** Drawing may take this part of the page's time. The rest is for the controls, and for the host. */
const DRAWING_SHARE = 0.4;
const FIGURES_MS = 250;

/** Asks for the analysis 20 or 30 times a second: less often where drawing is slow, and not while the page is hidden. */
export class Frames {
  /** Every frame, for meters and spectra. */
  readonly live = signal<Frame | undefined>(undefined);
  /** Every second frame, for bars that lie far from the picture: WebKit repaints all that is between two changes. */
  readonly halfRate = signal<Frame | undefined>(undefined);
  /** Updated less often, so that figures can be read. */
  readonly slow = signal<Frame | undefined>(undefined);
  private readonly connection: Connection;
  private askedAtMs = 0;
  private slowAtMs = -Infinity;
  private count = 0;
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
    this.live.value = this.halfRate.value = this.slow.value = undefined;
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
      if (this.count++ % 2) return;
      this.halfRate.value = this.live.value;
      if (nowMs - this.slowAtMs < FIGURES_MS) return;
      this.slow.value = this.live.value;
      this.slowAtMs = nowMs;
    });
    this.lastJson = json;
    return isNew;
  }
}
