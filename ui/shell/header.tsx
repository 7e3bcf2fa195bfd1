import { Power, Redo2, Scale, Speaker, Undo2 } from 'lucide-preact';
import type { VNode } from 'preact';
import { IconButton } from '../controls/icon-button.tsx';
import { Switch } from '../controls/toggle.tsx';
import { tip } from '../controls/tooltip.tsx';
import { useEditor } from '../model/editor.ts';
import { PresetBar } from '../presets/bar.tsx';
import { Zoom } from './zoom.tsx';

/** A fundamental that is missing, and the harmonics that stand for it. */
const Logo = (): VNode => (
  <svg viewBox="0 0 22 20" aria-hidden="true">
    <path class="missing" d="M2 18V2" />
    <path d="M8 18V6M14 18V10M20 18V14" />
  </svg>
);

function UndoRedo(): VNode {
  const editor = useEditor();
  const { done, undone } = editor.history.steps.value;
  return (
    <div class="group">
      <IconButton
        Icon={Undo2}
        label="Undo"
        help={done.length ? `Undo ${done.at(-1)?.name}` : 'Nothing to undo'}
        aria-disabled={done.length === 0}
        onClick={() => editor.undo()}
      />
      <IconButton
        Icon={Redo2}
        label="Redo"
        help={undone.length ? `Redo ${undone.at(-1)?.name}` : 'Nothing to redo'}
        aria-disabled={undone.length === 0}
        onClick={() => editor.redo()}
      />
    </div>
  );
}

function Sides(): VNode {
  const editor = useEditor();
  const { side } = editor.memory.value;
  const other = side === 'A' ? 'B' : 'A';
  return (
    <div class="group">
      <button
        {...tip({ title: 'A/B', text: 'Switches between two whole settings, each with its own preset.' })}
        class="sides"
        aria-label={`A/B: ${side} is playing`}
        onClick={() => editor.switchSides()}
      >
        {['A', 'B'].map((each) => (
          <span class={each === side ? 'playing' : undefined}>{each}</span>
        ))}
      </button>
      <button
        {...tip({ text: `Copies the settings of ${side} to ${other}.` })}
        class="text-button"
        onClick={() => editor.copyToOtherSide()}
      >
        Copy to {other}
      </button>
    </div>
  );
}

export const Header = (): VNode => (
  <header>
    <h1>
      <Logo />
      Bantam
    </h1>
    <Zoom />
    <UndoRedo />
    <Sides />
    <PresetBar />
    <div class="group monitoring">
      <Switch id="audition.speaker" class="lamp">
        <Speaker />
        Audition
      </Switch>
      <Switch id="audition.compare" class="lamp">
        <Scale />
        Compare
      </Switch>
      <Switch id="bypass" class="lamp">
        <Power />
        Bypass
      </Switch>
    </div>
  </header>
);
