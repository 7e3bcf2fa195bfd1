import { Check, type LucideIcon } from 'lucide-preact';
import type { ButtonHTMLAttributes, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useAnchored } from './anchored.ts';

export interface MenuItem {
  readonly label: string;
  readonly Icon?: LucideIcon;
  /** For one of several alternatives. */
  readonly checked?: boolean;
  readonly startsGroup?: boolean;
  choose(): void;
}

interface MenuProps {
  anchor: HTMLElement;
  name: string;
  items: readonly MenuItem[];
  onClose(): void;
}

function Menu({ anchor, name, items, onClose }: MenuProps): VNode {
  const menu = useAnchored(anchor, 'below');
  const buttons = (): HTMLElement[] => [...(menu.current?.querySelectorAll('button') ?? [])];
  useLayoutEffect(() => {
    buttons()[
      Math.max(
        0,
        items.findIndex(({ checked }) => checked),
      )
    ].focus();
    const stop = new AbortController();
    const isInside = (target: Node): boolean => anchor.contains(target) || Boolean(menu.current?.contains(target));
    addEventListener('pointerdown', ({ target }) => isInside(target as Node) || onClose(), { signal: stop.signal });
    addEventListener('resize', onClose, { signal: stop.signal });
    return () => stop.abort();
  }, []);

  function leave(): void {
    anchor.focus();
    onClose();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const at = buttons().indexOf(document.activeElement as HTMLElement);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (event.key === 'Tab' || event.key === 'Escape') leave();
    if (to !== undefined || event.key === 'Escape') event.preventDefault();
    if (to !== undefined)
      buttons()
        .at(to % items.length)
        ?.focus();
  }

  return (
    <div ref={menu} class="menu" role="menu" aria-label={name} onKeyDown={onKeyDown}>
      {items.map(({ label, Icon, checked, startsGroup, choose }) => (
        <button
          role={checked === undefined ? 'menuitem' : 'menuitemradio'}
          class={startsGroup ? 'starts-group' : undefined}
          aria-checked={checked}
          tabIndex={-1}
          onPointerMove={({ currentTarget }) => currentTarget.focus()}
          onClick={() => {
            leave();
            choose();
          }}
        >
          <span class="mark">{checked ? <Check /> : Icon && <Icon />}</span>
          {label}
        </button>
      ))}
    </div>
  );
}

type Props = Pick<MenuProps, 'name' | 'items'> & Omit<ButtonHTMLAttributes<HTMLButtonElement>, 'name'>;

/** A button that opens a menu. The page draws it, because a native one would not match, nor stay inside a host's window. */
export function MenuButton({ name, items, ...attributes }: Props): VNode {
  const button = useRef<HTMLButtonElement>(null);
  const [open, setOpen] = useState(false);
  return (
    <>
      <button
        aria-label={name}
        {...attributes}
        ref={button}
        aria-haspopup="menu"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      />
      {open && button.current && (
        <Menu anchor={button.current} name={name} items={items} onClose={() => setOpen(false)} />
      )}
    </>
  );
}
