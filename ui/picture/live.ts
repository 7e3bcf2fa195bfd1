import { effect } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import { useEditor } from '../model/editor.ts';

/** Paints an element at every frame of the analysis, without rendering its component again. */
export function useLive<Painted>(
  paint: (element: Painted, frame: Frame | undefined) => void,
): RefObject<Painted | null> {
  const { frames } = useEditor();
  const element = useRef<Painted>(null);
  useLayoutEffect(() =>
    effect(() => {
      const frame = frames.live.value;
      if (element.current) paint(element.current, frame);
    }),
  );
  return element;
}
