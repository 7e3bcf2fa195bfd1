import { ChevronDown, ChevronUp, Headphones, Power, X } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { GROUP_NAMES, type KnownParameter } from '../../dsp/parameters/table.ts';
import { Control } from '../controls/control.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { isNavigatingByKeyboard } from '../controls/keys.ts';
import { Switch } from '../controls/toggle.tsx';
import { useEditor } from '../model/editor.ts';
import { Distances } from './distances.tsx';
import { isRunning, layoutOf, type PanelId } from './layout.ts';

const controls = (parameters: readonly KnownParameter[], knobs: boolean): VNode[] =>
  parameters
    .filter(({ kind }) => (kind === 'number') === knobs)
    .map((parameter) => <Control key={parameter.id} parameter={parameter} />);

interface Props {
  id: PanelId;
  /** What the module is doing. */
  display: ComponentChildren;
  /** Goes under the controls. */
  children?: ComponentChildren;
}

/** A module: its switch, its display and its main controls. */
export function Panel({ id, display, children }: Props): VNode {
  const { values, unfolded } = useEditor();
  const { power, listen, main, folded } = layoutOf(id);
  const name = GROUP_NAMES[id];
  const open = unfolded.value === id;
  const running = isRunning(id, (other) => values.plainOf(other));
  return (
    <section class={`panel ${id} ${running ? '' : 'off'} ${open ? 'open' : ''}`} aria-label={name}>
      <div class="panel-head">
        {power && (
          <Switch id={power.id} class="icon-button power">
            <Power />
          </Switch>
        )}
        <h2>{name}</h2>
        {listen && (
          <Switch id={listen.id} class="icon-button listen">
            <Headphones />
          </Switch>
        )}
        {folded.length > 0 && (
          <IconButton
            id={`unfold-${id}`}
            Icon={open ? ChevronDown : ChevronUp}
            label={`More ${name.toLowerCase()} controls`}
            aria-expanded={open}
            onClick={() => (unfolded.value = open ? '' : id)}
          />
        )}
      </div>
      <div class="display">{display}</div>
      <div class="knobs">{controls(main, true)}</div>
      <div class="fields">
        {controls(main, false)}
        {children}
      </div>
    </section>
  );
}

/** The rest of one panel's controls, above it. */
export function Drawer({ id }: { id: PanelId }): VNode {
  const { unfolded } = useEditor();
  const { folded } = layoutOf(id);
  const drawer = useRef<HTMLElement>(null);
  useEffect(() => {
    const asked = isNavigatingByKeyboard() && document.activeElement?.id === `unfold-${id}`;
    if (asked) drawer.current?.querySelector<HTMLElement>('[data-parameter]')?.focus();
  }, [id]);

  function close(): void {
    unfolded.value = '';
    document.getElementById(`unfold-${id}`)?.focus();
  }

  return (
    <div class={`dock ${id}`}>
      <section ref={drawer} class="drawer" aria-label={`More ${GROUP_NAMES[id].toLowerCase()} controls`}>
        <div class="knobs">{controls(folded, true)}</div>
        {id === 'widen' && <Distances />}
        <div class="fields">{controls(folded, false)}</div>
        <IconButton Icon={X} label="Fold away" onClick={close} />
      </section>
    </div>
  );
}
