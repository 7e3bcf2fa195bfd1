import { Analyser, POLL_INTERVAL_MS } from '../../dsp/analysis/analyser.ts';
import type { Command, StateUpdate } from '../../protocol/editor.ts';
import type { Listener } from '../connection.ts';
import { SocketConnection } from '../socket-connection.ts';
import type { TrackPlayer } from './player.ts';

/** The editor's connection in the studio. The server keeps the settings and the presets, but the audio is in this page. */
export class StudioConnection extends SocketConnection {
  readonly analyser: Analyser;
  private readonly player: TrackPlayer;
  private listener: Listener | undefined;
  private state: StateUpdate | undefined;

  constructor(player: TrackPlayer) {
    super();
    this.player = player;
    this.analyser = new Analyser(player.tap);
    setInterval(() => this.analyser.poll(), POLL_INTERVAL_MS);
    player.track.subscribe(() => {
      this.analyser.resetMeters();
      if (this.state) this.pass({ ...this.state, preset: undefined, memory: undefined, kept: undefined });
    });
  }

  override open(listener: Listener): void {
    // On reconnecting, the socket passes back this class's own wrapper, so only the first listener is kept.
    this.listener ??= listener;
    super.open({ update: (update) => update.type === 'state' && this.pass(update), lost: this.listener.lost });
  }

  override send(command: Command): void {
    if (command.type === 'frame')
      this.listener?.update({ type: 'frame', frame: this.analyser.frame(performance.now()) });
    else if (command.type === 'resetMeters') this.analyser.resetMeters();
    else super.send(command);
  }

  private pass(state: StateUpdate): void {
    const { rateHz, channels } = this.player.track.peek() ?? state.status.format;
    this.state = state;
    this.listener?.update({ ...state, status: { ...state.status, format: { rateHz, channels } } });
  }
}
