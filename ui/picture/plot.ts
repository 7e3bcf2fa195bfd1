import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { LOWEST_HZ } from '../../dsp/analysis/scale.ts';

export interface Ranges {
  readonly topHz: number;
  readonly topDb: number;
  readonly bottomDb: number;
}

/** The strips that hold the levels and the frequencies, in rem. */
const AXIS_REM = { right: 2.7, bottom: 1.7 };

/** Frequency and level as CSS pixels. */
export class Plot {
  readonly width: number;
  readonly height: number;
  readonly ranges: Ranges;

  constructor(width: number, height: number, ranges: Ranges) {
    this.width = width;
    this.height = height;
    this.ranges = ranges;
  }

  x(hz: number): number {
    return (this.width * Math.log(hz / LOWEST_HZ)) / Math.log(this.ranges.topHz / LOWEST_HZ);
  }

  hzAt(x: number): number {
    return LOWEST_HZ * (this.ranges.topHz / LOWEST_HZ) ** (x / this.width);
  }

  y(levelDb: number): number {
    const { topDb, bottomDb } = this.ranges;
    return (this.height * (topDb - levelDb)) / (topDb - bottomDb);
  }
}

/** A plot that fills the element which gets the ref, but for its axes. */
export function usePlot(ranges: Ranges): [RefObject<HTMLDivElement | null>, Plot] {
  const element = useRef<HTMLDivElement>(null);
  const [[width, height], setSize] = useState<number[]>([0, 0]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => {
      const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
      setSize([target.clientWidth - AXIS_REM.right * rem, target.clientHeight - AXIS_REM.bottom * rem].map(Math.round));
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, new Plot(width, height, ranges)];
}
