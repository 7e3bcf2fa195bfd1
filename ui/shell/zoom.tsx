import { ZoomIn } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { ZOOMS } from '../../protocol/zoom.ts';
import { MenuButton } from '../controls/menu.tsx';
import { tip } from '../controls/tooltip.tsx';

declare global {
  interface Window {
    /** The plugin's window on Linux takes a zoom here, or 0 to ask for the present one. It answers with `windowzoom`. */
    webkit?: { messageHandlers?: { zoom?: { postMessage(zoom: number): void } } };
  }
  interface WindowEventMap {
    windowzoom: CustomEvent<number>;
  }
}

/** Only in the plugin's own window: a browser has a zoom of its own. */
export function Zoom(): VNode | null {
  const frame = window.webkit?.messageHandlers?.zoom;
  const [zoom, setZoom] = useState(1);
  useEffect(() => {
    const stop = new AbortController();
    addEventListener('windowzoom', ({ detail }) => setZoom(detail), { signal: stop.signal });
    frame?.postMessage(0);
    return () => stop.abort();
  }, []);
  if (!frame) return null;
  const items = ZOOMS.map((each) => ({
    label: `${Math.round(100 * each)} %`,
    checked: each === zoom,
    choose: () => frame.postMessage(each),
  }));
  const help = tip({ title: 'Zoom', text: 'The size of the editor. Every instance opens with the zoom last chosen.' });
  return (
    <MenuButton class="icon-button" name="Zoom" {...help} items={items}>
      <ZoomIn />
    </MenuButton>
  );
}
