import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { usePresets } from '../presets/desk.ts';
import type { MeasureProps } from './dialog.tsx';

/** The dialog, whose analysis is loaded only when it is first wanted. */
export function Measure(props: MeasureProps): VNode | undefined {
  const desk = usePresets();
  const [loaded, setLoaded] = useState<typeof import('./dialog.tsx') | undefined>(undefined);
  useEffect(() => desk.attempt(async () => setLoaded(await import('./dialog.tsx'))), []);
  return loaded && <loaded.MeasureDialog {...props} />;
}
