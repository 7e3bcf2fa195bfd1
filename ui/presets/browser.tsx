import { Check, Search } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { sameName } from '../../presets/factory.ts';
import type { Preset } from '../../presets/format.ts';
import { Dialog } from '../controls/dialog.tsx';
import { useEditor } from '../model/editor.ts';
import { OWN_GROUP, usePresets, type Entry } from './desk.ts';
import { Fault, useFault } from './fault.tsx';
import { Preview } from './preview.tsx';

/** Without case or accents. */
const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function matches({ group, preset: { name, author = '', notes = '' } }: Entry, query: string): boolean {
  const text = folded([name, group, author, notes].join(' '));
  return folded(query)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

function Details({ entry: { group, preset }, onDelete }: { entry: Entry; onDelete(preset: Preset): void }): VNode {
  const [doomed, setDoomed] = useState<Preset | undefined>(undefined);
  return (
    <>
      <h3>
        <bdi>{preset.name}</bdi> {preset.author && <small>by {preset.author}</small>}
      </h3>
      <Preview preset={preset} />
      <p class="notes" tabIndex={0}>
        {preset.notes ?? 'No notes.'}
      </p>
      {group === OWN_GROUP && (
        <div class="buttons">
          {doomed === preset && <p>This removes its file for good.</p>}
          <button
            class={doomed === preset ? 'button danger' : 'button'}
            onClick={({ detail }) => (doomed !== preset ? setDoomed(preset) : detail < 2 && onDelete(preset))}
          >
            {doomed === preset ? 'Delete it' : 'Delete…'}
          </button>
        </div>
      )}
    </>
  );
}

/** A click loads a preset and leaves the list open, to try the next. Enter or a double click loads it and closes. */
export function Browser({ onClose }: { onClose(): void }): VNode {
  const loaded = useEditor().preset.value;
  const desk = usePresets();
  const [fault, attempt] = useFault();
  const [query, setQuery] = useState('');
  const [activeName, setActiveName] = useState(loaded.name);
  const matching = desk.entries.value.filter((entry) => matches(entry, query));
  const groups = [...new Set(matching.map(({ group }) => group))];
  const found = groups.flatMap((group) => matching.filter((entry) => entry.group === group));
  const chosen = found.findIndex(({ preset }) => preset.name === activeName);
  const firstByName = found.findIndex(({ preset }) => folded(preset.name).includes(folded(query.trim())));
  const active = chosen >= 0 ? chosen : Math.max(0, firstByName);
  useEffect(() => attempt(() => desk.refresh()), []);
  useLayoutEffect(() => {
    document.getElementById(`preset-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [active, query]);

  function choose({ preset }: Entry): void {
    setActiveName(preset.name);
    desk.load(preset);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const by = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    const entry = found.at(Math.min(found.length - 1, Math.max(0, active + by)));
    if (!entry) return;
    if (by !== 0) return setActiveName(entry.preset.name);
    choose(entry);
    onClose();
  }

  const option = (entry: Entry): VNode => (
    <div
      id={`preset-${found.indexOf(entry)}`}
      role="option"
      aria-selected={entry === found[active]}
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => choose(entry)}
      onDblClick={onClose}
    >
      <bdi>{entry.preset.name}</bdi>
      {sameName(entry.preset.name, loaded.name) && <Check />}
    </div>
  );

  return (
    <Dialog title="Presets" class="browser" onClose={onClose}>
      <div class="dialog-body">
        <div class="shelf">
          <div class="search">
            <Search />
            <input
              data-first
              role="combobox"
              aria-label="Search the presets"
              aria-expanded={found.length > 0}
              aria-controls="preset-list"
              aria-activedescendant={found.length ? `preset-${active}` : undefined}
              placeholder="Search"
              spellcheck={false}
              autocomplete="off"
              value={query}
              onInput={({ currentTarget }) => {
                setQuery(currentTarget.value);
                setActiveName('');
              }}
              onKeyDown={onKeyDown}
            />
          </div>
          <div id="preset-list" role="listbox" aria-label="Presets" hidden={found.length === 0}>
            {groups.map((group) => (
              <div role="group" aria-label={group}>
                <div class="heading" aria-hidden="true">
                  {group}
                </div>
                {found.filter((entry) => entry.group === group).map(option)}
              </div>
            ))}
          </div>
        </div>
        <div class="details">
          {found.length > 0 ? (
            <Details entry={found[active]} onDelete={(preset) => attempt(() => desk.remove(preset))} />
          ) : (
            <p class="explanation">No preset matches “{query}”.</p>
          )}
          <Fault text={[fault, ...desk.library.value.faults].filter(Boolean).join('\n')} />
        </div>
      </div>
    </Dialog>
  );
}
