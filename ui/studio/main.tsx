import { effect, signal } from '@preact/signals';
import { render, type VNode } from 'preact';
import { AUDIO_EXTENSIONS } from '../../protocol/studio.ts';
import { App } from '../app.tsx';
import { Editor } from '../model/editor.ts';
import { StudioConnection } from './connection.ts';
import { ListeningDialog } from './listening/dialog.tsx';
import { GuideDialog } from './measure/dialog.tsx';
import { PlayerBar } from './player-bar.tsx';
import { TrackPlayer } from './player.ts';
import './studio.css';

const player = new TrackPlayer();
const connection = new StudioConnection(player);
const editor = new Editor(connection);
const testing = signal(false);
const measuring = signal(false);

function takeFile(file: File): boolean {
  const isAudio =
    /^(audio|video)\//.test(file.type) || AUDIO_EXTENSIONS.some((end) => file.name.toLowerCase().endsWith(end));
  if (isAudio) player.open(file);
  return isAudio;
}

function startTesting(): void {
  player.play(false);
  testing.value = true;
}

function startMeasuring(): void {
  player.play(false);
  measuring.value = true;
}

const Studio = (): VNode => (
  <App editor={editor} takeFile={takeFile} onMeasure={startMeasuring}>
    <PlayerBar player={player} onTest={startTesting} onMeasure={startMeasuring} />
    {measuring.value && <GuideDialog onClose={() => (measuring.value = false)} />}
    {testing.value && <ListeningDialog player={player} onClose={() => (testing.value = false)} />}
  </App>
);

// The editor leaves the space bar to its host, which is the studio. A control that still has the focus keeps it.
addEventListener('keydown', (event) => {
  if (
    event.key !== ' ' ||
    event.defaultPrevented ||
    document.querySelector('dialog[open], :is(button, input, textarea, select):focus')
  )
    return;
  event.preventDefault();
  if (!event.repeat) player.play(!player.playing.value);
});
effect(() => player.setValues(editor.packed.value));
effect(() => connection.analyser.setLoudspeaker(editor.values.get('speaker.cutoff'), editor.loudspeaker.value));
player.start();
render(<Studio />, document.body);
