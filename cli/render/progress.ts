import { CLEAR_LINE } from '../terminal.ts';

const REDRAW_MS = 100;
const BAR_WIDTH = 30;

/** One bar for all files, weighted by their sizes. It shows only on a terminal. */
export class ProgressBar {
  private readonly weights: readonly number[];
  private readonly shares: number[];
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(weights: readonly number[], wanted: boolean) {
    this.weights = weights;
    this.shares = weights.map(() => 0);
    if (!wanted || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
    this.timer = setInterval(() => this.draw(), REDRAW_MS).unref();
    this.draw();
  }

  set(index: number, share: number): void {
    this.shares[index] = share;
  }

  /** Makes room for a message. The bar comes back below it. */
  wipe(): void {
    if (this.timer) process.stderr.write(CLEAR_LINE);
  }

  close(): void {
    clearInterval(this.timer);
    this.wipe();
  }

  private draw(): void {
    const { weights, shares } = this;
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const share = weights.reduce((sum, weight, n) => sum + weight * shares[n], 0) / total;
    const bar = '█'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '░');
    const files = shares.length > 1 ? `  ${shares.filter((one) => one === 1).length} of ${shares.length} files` : '';
    const line = `${bar} ${String(Math.floor(100 * share)).padStart(3)}%${files}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }
}
