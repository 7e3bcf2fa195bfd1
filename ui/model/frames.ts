import { batch, signal } from '@preact/signals';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import type { Connection } from '../connection.ts';
import { foreground, windowDraws } from './drawing.ts';

const SHORTEST_FRAME_MS = 1000 / 30;
/** For when the page must do its own drawing in the plugin's window, where that is slow. */
const SOFTWARE_FRAME_MS = 1000 / 20;
const LONGEST_FRAME_MS = 100;
/** Drawing may take this part of the page's time. The rest is for the controls, and for the host. */
const DRAWING_SHARE = 0.4;
const FIGURES_MS = 280;

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, n) => isSame(item, b[n]));
  return isSame(Object.values(a), Object.values(b));
}

/** Asks for the analysis 30 times a second: less often where drawing is slow, and not while the page is hidden. */
export class Frames {
  /** Every frame, for meters and spectra. */
  readonly live = signal<Frame | undefined>(undefined);
  /** Updated less often, so that figures can be read. */
  readonly slow = signal<Frame | undefined>(undefined);
  private readonly connection: Connection;
  private askedAtMs = 0;
  private slowAtMs = -Infinity;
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
  }

  receive(frame: Frame): void {
    // An animation frame would wake WebKit's processes 60 times a second. It is only needed to wait out being hidden.
    if (windowDraws.peek() && !document.hidden) return this.askAfter(this.show(frame));
    this.animation = requestAnimationFrame(() => {
      const startMs = performance.now();
      const shortestMs = Math.max(this.show(frame), foreground ? SOFTWARE_FRAME_MS : 0);
      // A timer that is set here runs once the browser has painted.
      this.timer = setTimeout(() => this.askAfter(Math.max(shortestMs, (performance.now() - startMs) / DRAWING_SHARE)));
    });
  }

  private askAfter(frameMs: number): void {
    this.timer = setTimeout(() => this.ask(), this.askedAtMs + Math.min(LONGEST_FRAME_MS, frameMs) - performance.now());
  }

  /** Gives the least time until the next frame, which is longer if nothing was new, as once silence has settled. */
  private show(frame: Frame): number {
    const nowMs = performance.now();
    const isNew = !isSame(frame, this.live.peek());
    batch(() => {
      if (isNew) this.live.value = frame;
      if (nowMs - this.slowAtMs < FIGURES_MS) return;
      this.slow.value = this.live.value;
      this.slowAtMs = nowMs;
    });
    return isNew ? SHORTEST_FRAME_MS : LONGEST_FRAME_MS;
  }
}
