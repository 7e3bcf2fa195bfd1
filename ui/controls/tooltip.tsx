// One tooltip for the page. It shows for whatever has `tip(...)` among its attributes.
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { useAnchored } from './anchored.ts';
import { isNavigatingByKeyboard } from './keys.ts';

const DELAY_MS = 650;

export interface Tip {
  readonly title?: string;
  readonly text: string;
  readonly hint?: string;
}

const shown = signal<{ anchor: Element; tip: Tip } | undefined>(undefined);
let timer: ReturnType<typeof setTimeout> | undefined;

/** The attributes that explain an element, to the eye and to a screen reader. */
export const tip = (content: Tip): Record<string, string> => ({
  'data-tip': JSON.stringify(content),
  'aria-description': content.text,
});

export function showTip(anchor: Element, content: Tip): void {
  clearTimeout(timer);
  shown.value = { anchor, tip: content };
}

export function hideTip(): void {
  clearTimeout(timer);
  shown.value = undefined;
}

function watch(signal: AbortSignal): void {
  let current: HTMLElement | null = null;
  const follow = ({ target }: Event): void => {
    const anchor = target instanceof Element ? target.closest<HTMLElement>('[data-tip]') : null;
    if (anchor === current) return;
    current = anchor;
    hideTip();
    if (!anchor) return;
    timer = setTimeout(() => {
      const busy = anchor.matches(':active, [aria-haspopup][aria-expanded=true]');
      if (anchor.isConnected && anchor.dataset.tip && !busy) showTip(anchor, JSON.parse(anchor.dataset.tip) as Tip);
    }, DELAY_MS);
  };
  const options = { capture: true, passive: true, signal };
  addEventListener('pointerover', follow, options);
  addEventListener('focusin', (event) => isNavigatingByKeyboard() && follow(event), options);
  for (const type of ['pointerdown', 'wheel', 'keydown']) addEventListener(type, hideTip, options);
  document.documentElement.addEventListener('pointerleave', follow, { signal });
}

function Bubble({ anchor, tip: { title, text, hint } }: { anchor: Element; tip: Tip }): VNode {
  return (
    <div ref={useAnchored(anchor, 'above')} class="tooltip" role="tooltip">
      {title && <strong>{title}</strong>}
      <p>{text}</p>
      {hint && <small>{hint}</small>}
    </div>
  );
}

export function Tooltip(): VNode | undefined {
  useEffect(() => {
    const stop = new AbortController();
    watch(stop.signal);
    return () => stop.abort();
  }, []);
  return shown.value && <Bubble {...shown.value} />;
}
