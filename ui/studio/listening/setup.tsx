import { useSignal, type Signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { FACTORY_PRESETS } from '../../../presets/factory.ts';
import type { Preset } from '../../../presets/format.ts';
import * as limits from '../../../protocol/studio.ts';
import { useEditor } from '../../model/editor.ts';
import type { TrackPlayer } from '../player.ts';
import { post } from '../server.ts';
import { clock } from '../waveform.tsx';
import type { Work } from '../work.ts';

const USUAL_PASSAGE_SECONDS = 20;

/** The track's loop, or else its middle. */
function passageOf(player: TrackPlayer, { id, frames, rateHz }: limits.TrackInfo): limits.NewTest['passages'][number] {
  const margin = Math.max(0, (frames - USUAL_PASSAGE_SECONDS * rateHz) / 2);
  const { start, end } = player.loops.value[id] ?? { start: margin, end: frames - margin };
  const secondsOf = (count: number): number => Math.floor((1000 * count) / rateHz) / 1000;
  return {
    track: id,
    startSeconds: secondsOf(start),
    seconds: Math.min(limits.MAX_PASSAGE_SECONDS, secondsOf(end - start)),
  };
}

interface ChecklistProps {
  legend: string;
  items: readonly { name: string; detail: string }[];
  chosen: Signal<readonly number[]>;
  most: number;
}

const Checklist = ({ legend, items, chosen, most }: ChecklistProps): VNode => (
  <fieldset>
    <legend>{legend}</legend>
    <div class="checklist">
      {items.map(({ name, detail }, at) => {
        const checked = chosen.value.includes(at);
        const toggle = (): void =>
          void (chosen.value = checked ? chosen.value.filter((other) => other !== at) : [...chosen.value, at]);
        return (
          <label key={at}>
            <input
              type="checkbox"
              checked={checked}
              disabled={!checked && chosen.value.length >= most}
              onChange={toggle}
            />
            <span>{name}</span> <small>{detail}</small>
          </label>
        );
      })}
    </div>
  </fieldset>
);

export function Setup({ player, work, onLeave }: { player: TrackPlayer; work: Work; onLeave(): void }): VNode {
  const editor = useEditor();
  const tracks = player.tracks.value;
  const title = useSignal('Listening test');
  const own = useSignal<readonly Preset[]>([]);
  const chosenTracks = useSignal<readonly number[]>(tracks.slice(0, limits.MAX_TRACKS).map((_, at) => at));
  const chosenPresets = useSignal<readonly number[]>([]);
  useEffect(
    () =>
      work.run(
        'Reading your presets',
        async () => void (own.value = (await editor.connection.ask({ type: 'list' })).presets),
      ),
    [],
  );

  const passages = tracks.map((track) => passageOf(player, track));
  const presets = [
    ...(editor.modified.value
      ? [{ preset: { ...editor.current, name: `${editor.current.name} (modified)` }, detail: 'as it is now' }]
      : []),
    ...own.value.map((preset) => ({ preset, detail: 'yours' })),
    ...FACTORY_PRESETS.map(({ preset, group }) => ({ preset, detail: group })),
  ];
  const count = chosenPresets.value.length;
  const pairs = (chosenTracks.value.length * count * (count - 1)) / 2;

  function create(event: Event): void {
    event.preventDefault();
    const test: limits.NewTest = {
      title: title.value,
      passages: chosenTracks.value.map((at) => passages[at]),
      presets: chosenPresets.value.map((at) => presets[at].preset),
    };
    work.run('Preparing the passages', () => post('tests', test).then(onLeave));
  }

  return (
    <form onSubmit={create}>
      <label>
        Title
        <input
          required
          maxLength={limits.MAX_TEXT_LENGTH}
          value={title}
          onInput={({ currentTarget }) => (title.value = currentTarget.value)}
        />
      </label>
      <div class="choices">
        <Checklist
          legend="Tracks: each plays its loop, or else its middle"
          items={passages.map(({ startSeconds, seconds }, at) => ({
            name: tracks[at].name,
            detail: `${clock(startSeconds)} to ${clock(startSeconds + seconds)}`,
          }))}
          chosen={chosenTracks}
          most={limits.MAX_TRACKS}
        />
        <Checklist
          legend={`Presets: ${limits.MIN_PRESETS} to ${limits.MAX_PRESETS}`}
          items={presets.map(({ preset, detail }) => ({ name: preset.name, detail }))}
          chosen={chosenPresets}
          most={limits.MAX_PRESETS}
        />
      </div>
      <div class="buttons">
        <p>{pairs > 0 ? `Pairs for each listener: ${pairs}` : 'Choose a track and at least two presets.'}</p>
        <button class="button" type="button" onClick={onLeave}>
          Cancel
        </button>
        <button class="button primary" disabled={pairs < 1 || work.busy.value !== ''}>
          Create the test
        </button>
      </div>
    </form>
  );
}
