// Drives the test host (main.cpp), which loads the built bundle as a DAW would.
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { findParameter, PARAMETERS } from '../../dsp/parameters/table.ts';
import { toNormalised, toNumber } from '../../dsp/parameters/values.ts';
import { hostIdOf } from '../../plugin/identity.ts';
import { decodeState, encodeState } from '../../plugin/state.ts';
import { concat, RATE } from '../support/signals.ts';
import { BUNDLE, hostPath, spawnHost } from './system.ts';

export const normalised = (id, plain) => toNormalised(findParameter(id), toNumber(findParameter(id), plain));

export class Host {
  /** What the host and the plugin have written to standard error. */
  log = '';
  /** The host's home, which goes when it is closed. */
  folder = mkdtempSync(join(tmpdir(), 'bantam-host-'));
  #child;
  #exited;
  #waiting = new Map();
  #serial = 0;

  /** `env` adds to the environment; `stdio` adds descriptors from 3 on. */
  static async start({ bundle = BUNDLE, env = {}, stdio = [], cwd = undefined } = {}) {
    const host = new Host(env, stdio, cwd);
    host.factory = await host.ask('load', { bundle: hostPath(bundle) });
    return host;
  }

  constructor(env, stdio, cwd) {
    const homes = ['HOME', 'XDG_STATE_HOME', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME', 'XDG_DATA_HOME'];
    this.#child = spawnHost({
      env: { ...process.env, ...Object.fromEntries(homes.map((name) => [name, this.folder])), ...env },
      cwd,
      stdio: ['pipe', 'pipe', 'pipe', ...stdio],
    });
    this.pid = this.#child.pid;
    this.#child.stdin.on('error', () => undefined);
    this.#child.stderr.setEncoding('utf8').on('data', (text) => (this.log += text));
    createInterface({ input: this.#child.stdout }).on('line', (line) => {
      const { serial, ...answer } = JSON.parse(line);
      this.#waiting.get(serial)(answer);
    });
    this.#exited = once(this.#child, 'close').then(([status, signal]) => {
      for (const settle of this.#waiting.values())
        settle({ error: `The host ended (${signal ?? status}): ${this.log}` });
      return signal ?? status;
    });
  }

  async ask(action, fields = {}) {
    const serial = ++this.#serial;
    this.#child.stdin.write(JSON.stringify({ ...fields, do: action, serial }) + '\n');
    const { result, error } = await new Promise((resolve) => this.#waiting.set(serial, resolve));
    this.#waiting.delete(serial);
    if (error) throw new Error(error);
    return result;
  }

  /** A new instance, not yet active. */
  async create({ hostName = 'Test host' } = {}) {
    return new Plugin(this, await this.ask('create', { hostName }));
  }

  /** A new, active instance with a state (see `State`) and a set-up (see `Plugin.setUp`). */
  async open(state = undefined, setup = {}) {
    const plugin = await this.create();
    const opened =
      (!state || (await plugin.setState(state))) && (await plugin.setUp(setup)) && (await plugin.activate());
    if (!opened) throw new Error(`The plugin did not open: ${this.log}`);
    return plugin;
  }

  /** Ends the host in good order. Throws if it crashed, or a sanitizer complained. */
  async close() {
    this.#child.stdin.end();
    const ending = await this.#exited;
    rmSync(this.folder, { recursive: true, force: true });
    if (ending !== 0 && ending !== 'SIGKILL') throw new Error(`The host ended with ${ending}: ${this.log}`);
  }
}

class Plugin {
  #files = 0;

  constructor(host, number) {
    this.host = host;
    this.number = number;
  }

  ask(action, fields = {}) {
    return this.host.ask(action, { plugin: this.number, ...fields });
  }

  /** Makes a request about a file that holds `bytes`, and gives the result and what the file then holds. */
  async #askWithFile(action, bytes, fields = {}) {
    const file = join(this.host.folder, `${this.number}-${this.#files++}.bin`);
    writeFileSync(file, bytes);
    const result = await this.ask(action, { file: hostPath(file), ...fields });
    const after = new Uint8Array(readFileSync(file));
    rmSync(file);
    return [result, after];
  }

  /** Its latency, tail, units and parameters, each with its present value. */
  describe = () => this.ask('describe');
  activate = (active = true) => this.ask('activate', { active });
  destroy = () => this.ask('destroy');
  /** As the host's own slider does on the UI thread. A real host also sends the change with a block: see `play`. */
  set = (id, plain) => this.ask('set', { id: hostIdOf(id), value: normalised(id, plain) });
  /** With a `scale` of null, the host names none. */
  openView = ({ scale = 1, onScreen = true } = {}) => this.ask('openView', { scale, onScreen });
  resizeView = (width, height) => this.ask('resizeView', { width, height });
  describeView = () => this.ask('describeView');
  closeView = () => this.ask('closeView');

  setUp({ rate = RATE, outputs = 2, inputs = outputs, bits = 32, offline = false, maxFrames = 8192 } = {}) {
    return this.ask('setUp', { rate, inputs, outputs, bits, offline, maxFrames });
  }

  /** What has reached the host since the last call: begin, edit and end with a parameter's id; restart; key. */
  async events() {
    const idOf = (hostId) => PARAMETERS.find(({ id }) => hostIdOf(id) === hostId).id;
    return (await this.ask('events')).map((event) => ('id' in event ? { ...event, id: idOf(event.id) } : event));
  }

  /** Takes a `State` or bytes. False if the plugin refuses it. */
  async setState(state) {
    return (await this.#askWithFile('setState', state instanceof Uint8Array ? state : encodeState(state)))[0];
  }

  async stateBytes() {
    return (await this.#askWithFile('getState', ''))[1];
  }

  async state() {
    return decodeState(await this.stateBytes());
  }

  /**
   * Plays a sound `repeats` times on an audio thread, while other requests go on. The lengths in `blocks` are used in
   * turn. `changes` are [frame, id, plain value], in order; with an empty sound they are flushed. `paced` keeps real time,
   * `priority` asks for real-time scheduling, and `offline` stands in for the set-up's mode.
   * Gives the last repeat's `output`, each block's `micros`, and the `failures`, `allocations` and `locks` in them all.
   */
  async play(sound, { changes = [], ...options } = {}) {
    const [result, bytes] = await this.#askWithFile('play', concat(...sound), {
      ...{ blocks: [256], repeats: 1, inPlace: false, offline: null, paced: false, priority: 0 },
      ...options,
      changes: changes.map(([frame, id, plain]) => [frame, hostIdOf(id), normalised(id, plain)]),
    });
    const frames = sound[0].length;
    const channel = (_, n) => new Float64Array(bytes.buffer, 8 * n * frames, frames);
    return { ...result, output: Array.from({ length: result.channels }, channel) };
  }
}
