import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

const GAP_PIXELS = 6;

/** For a floating element: puts it above or below its anchor, or on the other side if it would leave the window. */
export function useAnchored(anchor: Element, side: 'above' | 'below'): RefObject<HTMLDivElement | null> {
  const floating = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!floating.current) return;
    const { style, offsetWidth: width, offsetHeight: height } = floating.current;
    const box = anchor.getBoundingClientRect();
    const [above, below] = [box.top - height - GAP_PIXELS, box.bottom + GAP_PIXELS];
    const goesAbove = side === 'above' ? above >= GAP_PIXELS : below + height > innerHeight - GAP_PIXELS;
    const left = Math.min(innerWidth - width - GAP_PIXELS, box.left + (box.width - width) / 2);
    style.left = `${Math.round(Math.max(GAP_PIXELS, left))}px`;
    style.top = `${Math.round(Math.max(GAP_PIXELS, goesAbove ? above : below))}px`;
  });
  return floating;
}
