import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ffmpeg } from '../support/ffmpeg.ts';

/** An X server of the test's own, with no window manager. */
export class Screen {
  #server;

  static async start(width = 2600, height = 1600) {
    const screen = new Screen();
    const options = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', `${width}x${height}x24`];
    screen.#server = spawn('Xvfb', options, { stdio: ['ignore', 'pipe', 'ignore'] });
    const [number] = await once(screen.#server.stdout, 'data');
    /** For a program on this screen. It gets no session bus, so that its dialogs cannot appear on the user's desktop. */
    screen.env = {
      DISPLAY: `:${Number(number)}`,
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
      NO_AT_BRIDGE: '1',
      GSETTINGS_BACKEND: 'memory',
    };
    return screen;
  }

  async close() {
    this.#server.kill();
    await once(this.#server, 'exit');
  }

  get #fullEnv() {
    return { ...process.env, ...this.env };
  }

  run(program, ...words) {
    return execFileSync(program, words.map(String), {
      env: this.#fullEnv,
      encoding: 'utf8',
      timeout: 60_000,
    });
  }

  /** Moves the real pointer and presses real keys. */
  xdotool = (...words) => this.run('xdotool', ...words);

  hasWindow(title) {
    return spawnSync('xdotool', ['search', '--onlyvisible', '--name', title], { env: this.#fullEnv }).status === 0;
  }

  /** Puts text on the clipboard. xclip stays to serve it, until the screen closes. */
  copy(input) {
    execFileSync('xclip', ['-selection', 'clipboard'], {
      env: this.#fullEnv,
      input,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
  }

  click({ x, y }) {
    this.xdotool('mousemove', x, y, 'sleep', 0.1, 'click', 1);
  }

  drag({ x, y }, upBy) {
    const moves = [1, 2, 3, 4].flatMap((step) => ['mousemove', x, Math.round(y - (upBy * step) / 4), 'sleep', 0.1]);
    this.xdotool('mousemove', x, y, 'sleep', 0.1, 'mousedown', 1, 'sleep', 0.1, ...moves, 'mouseup', 1);
  }

  /** Drags a file from another program's window, which lies at `from`. */
  async drop(file, from, to) {
    const script = join(import.meta.dirname, 'drag-source.py');
    const source = spawn('/usr/bin/python3', [script, file, from.x - 40, from.y - 40], { env: this.#fullEnv });
    this.xdotool('search', '--sync', '--onlyvisible', '--name', 'Drag source');
    const way = [0.02, 0.04, 0.5, 0.99, 1].flatMap((share) => [
      ...['mousemove', Math.round(from.x + share * (to.x - from.x)), Math.round(from.y + share * (to.y - from.y))],
      ...['sleep', 0.3],
    ]);
    this.xdotool('sleep', 0.5, 'mousemove', from.x, from.y, 'sleep', 0.2, 'mousedown', 1, ...way, 'mouseup', 1);
    // It ends once the drag has.
    await once(source, 'exit');
  }

  /** The pixels of a rectangle as RGB bytes, unless `output` holds other options for ffmpeg. */
  grab({ left, top, width, height }, output = ['-f', 'rawvideo', '-pix_fmt', 'rgb24', '-']) {
    const input = ['-f', 'x11grab', '-draw_mouse', 0, '-video_size', `${width}x${height}`];
    return ffmpeg([...input, '-i', `${this.env.DISPLAY}+${left},${top}`, '-frames:v', 1, ...output]);
  }
}
