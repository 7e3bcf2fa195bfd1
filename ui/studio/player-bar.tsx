import { Download, Ear, FolderOpen, Mic, Pause, Play, Repeat, X } from 'lucide-preact';
import type { VNode } from 'preact';
import { AUDIO_EXTENSIONS, type Export, type TrackInfo } from '../../protocol/studio.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { tip } from '../controls/tooltip.tsx';
import { useEditor } from '../model/editor.ts';
import { pickFiles } from './pick-files.ts';
import type { TrackPlayer } from './player.ts';
import { download, pathOf, post } from './server.ts';
import { Waveform } from './waveform.tsx';

interface Props {
  player: TrackPlayer;
  onTest(): void;
  onMeasure(): void;
}

export function PlayerBar({ player, onTest, onMeasure }: Props): VNode {
  const editor = useEditor();
  const { work } = player;
  const [track, tracks, playing] = [player.track.value, player.tracks.value, player.playing.value];

  function exportTrack({ id, name }: TrackInfo): void {
    work.run(`Rendering ${name}`, async () => {
      const done = await post<Export>(pathOf('tracks', id, 'export'), editor.current);
      download(done.path, done.name);
      work.message.value = [`Exported ${done.name}`, ...done.warnings].join('; ');
    });
  }

  return (
    <section class="player" aria-label="Player">
      <div class="play">
        <IconButton
          Icon={playing ? Pause : Play}
          label={playing ? 'Pause' : 'Play'}
          help="Play or pause (space)"
          disabled={!track}
          onClick={() => player.play(!playing)}
        />
      </div>
      <div class="source">
        <select
          class="field"
          aria-label="Track"
          value={track?.id}
          onChange={({ currentTarget }) => player.select(tracks[currentTarget.selectedIndex])}
        >
          {tracks.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        <button
          class="field action"
          {...tip({
            text: 'WAV, AIFF, FLAC, MP3 or Ogg; with ffmpeg, also M4A and video. You can also drop files on the window.',
          })}
          onClick={() => pickFiles(AUDIO_EXTENSIONS.join(), (file) => player.open(file))}
        >
          <FolderOpen />
          Open audio…
        </button>
      </div>
      {track && <Waveform player={player} track={track} />}
      <IconButton
        Icon={Repeat}
        label="Loop the whole track"
        disabled={!player.loop.value}
        onClick={() => player.setLoop(undefined)}
      />
      <div class="jobs">
        <button
          class="field action"
          {...tip({
            text: 'Renders the whole track with these settings. Bypass, the auditions and Listen are left out.',
          })}
          disabled={!track || work.busy.value !== ''}
          onClick={() => track && exportTrack(track)}
        >
          <Download />
          Export render
        </button>
        <button
          class="field action"
          {...tip({ text: 'Compare presets in pairs, without knowing which is which.' })}
          onClick={onTest}
        >
          <Ear />
          Blind test…
        </button>
      </div>
      <button
        class="field action measuring"
        {...tip({ text: "Makes a preset for this computer's loudspeakers, with a microphone." })}
        onClick={onMeasure}
      >
        <Mic />
        Measure…
      </button>
      <div class="player-status" role="status">
        {work.busy.value ? `${work.busy.value}…` : work.message.value}
        {!work.busy.value && work.message.value && (
          <IconButton Icon={X} label="Dismiss" onClick={() => (work.message.value = '')} />
        )}
      </div>
    </section>
  );
}
