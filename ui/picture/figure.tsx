import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/**
 * A line of text that changes while audio plays. WebKit can lay out one contained box alone, but if anything else
 * waits for layout too, it repaints the whole page. So measuring forces a layout just before and after each change.
 */
export function Figure({ children: text }: { children: string }): VNode {
  const box = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    element.getBoundingClientRect();
    if (element.firstChild) element.firstChild.nodeValue = text;
    else element.append(text);
    element.getBoundingClientRect();
  }, [text]);
  return <span ref={box} class="figure" />;
}
