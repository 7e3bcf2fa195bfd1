// The plugin's window on Linux draws in software, where WebKit is slow to repaint. So there the page leaves its spectra
// and bars empty, and describes them to the window, which draws them over it (native/platform/linux/window/foreground.h).
import { signal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import { foreground, windowDraws } from '../model/drawing.ts';
import { useLive } from './live.ts';

/** Whatever can lie over a spectrum or a bar. The window draws around these. */
const COVERS = '.dot i, .caption, .value-field, .cursor span, .notices, .drawer, .tooltip, .menu, .rail b';
/** These dim all that is behind them, so meanwhile the page does its own drawing. */
const VEILS = 'dialog[open], .veil';

export type Colour = readonly [red: number, green: number, blue: number];

/** Fills the area under a graph. Its opacity goes from `opacity` at the height `fadeFrom` to `footOpacity` at the foot. */
export interface Wash {
  readonly colour: Colour;
  readonly opacity: number;
  readonly fadeFrom: number;
  readonly footOpacity: number;
}

/** A line that is rounded through the midpoints between its points. A height is 0 at the box's top and 1 at its foot. */
export interface Graph {
  readonly colour: Colour;
  readonly opacity: number;
  readonly lineWidth: number;
  readonly washes: readonly Wash[];
  /** The heights, at even steps from the left edge. */
  readonly points: readonly number[];
  /** From the first point to the last, as a part of the box's width. */
  readonly span: number;
}

/** In CSS pixels. */
export type Box = Pick<DOMRect, 'left' | 'top' | 'right' | 'bottom'>;

/** Of graphs, all the washes are drawn, and then all the lines. */
export type Shape = { readonly box: Box } & ({ readonly colour: Colour } | { readonly graphs: readonly Graph[] });

/** Downwards, so that the window then rounds an edge to the same pixel as the page does. */
const length = (pixels: number): number => Math.floor(8 * pixels);
const part = (share: number): number => Math.round(8192 * share);
const edges = ({ left, top, right, bottom }: Box): number[] => [left, top, right, bottom].map(length);

function addGraph(words: number[], { colour, opacity, lineWidth, washes, span, points }: Graph): void {
  words.push(...colour, part(opacity), length(lineWidth), washes.length);
  for (const wash of washes)
    words.push(...wash.colour, part(wash.opacity), part(wash.fadeFrom), part(wash.footOpacity));
  words.push(part(span), points.length);
  for (const point of points) words.push(part(point));
}

function coverWords(): number[] {
  const covers = [...document.querySelectorAll(COVERS)];
  const radiusOf = (cover: Element): number => parseFloat(getComputedStyle(cover).borderTopLeftRadius);
  return [
    covers.length,
    ...covers.flatMap((cover) => [...edges(cover.getBoundingClientRect()), length(radiusOf(cover))]),
  ];
}

/** What has been measured since the page last changed. */
interface Measures {
  readonly boxes: Map<Element, Box>;
  readonly colours: Map<Element, Colour>;
  covers?: number[];
}

const noMeasures = (): Measures => ({ boxes: new Map(), colours: new Map() });
const measures = signal(noMeasures());
const shapesOf = new Map<Element, readonly Shape[]>();
let isSending = false;

/** The covers and then the shapes, as 16-bit words in Base64. */
function send(): void {
  isSending = false;
  const words = [...(measures.value.covers ??= coverWords())];
  for (const shape of [...shapesOf.values()].flat()) {
    if ('colour' in shape) {
      words.push(...edges(shape.box), 0, ...shape.colour);
    } else if (shape.graphs.length > 0) {
      words.push(...edges(shape.box), shape.graphs.length);
      for (const graph of shape.graphs) addGraph(words, graph);
    }
  }
  const bytes = new Uint8Array(new Int16Array(words).buffer);
  foreground?.postMessage(btoa(Reflect.apply(String.fromCharCode, undefined, bytes)));
}

function setShapes(element: Element, shapes: readonly Shape[] | undefined): void {
  if (shapes) shapesOf.set(element, shapes);
  else if (!shapesOf.delete(element)) return;
  if (!isSending) queueMicrotask(send);
  isSending = true;
}

function followPage(): void {
  windowDraws.value = !document.querySelector(VEILS);
  measures.value = noMeasures();
}

if (foreground) {
  const changes = { subtree: true, childList: true, attributeFilter: ['class', 'style', 'open'] };
  new MutationObserver(followPage).observe(document.body, changes);
  addEventListener('resize', followPage);
  document.fonts.addEventListener('loadingdone', followPage);
}

function kept<Key, Value>(known: Map<Key, Value>, key: Key, measure: () => Value): Value {
  const value = known.get(key) ?? measure();
  known.set(key, value);
  return value;
}

export const boxOf = (element: Element): Box =>
  kept(measures.value.boxes, element, () => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    return { left, top, right, bottom };
  });

/** Its background, which the browser gives as `rgb(255 …)`, or as `color(srgb 1 …)` if it is a mixture. */
export const colourOf = (element: Element): Colour =>
  kept(measures.value.colours, element, () => {
    const css = getComputedStyle(element).backgroundColor;
    const full = css.startsWith('color(') ? 255 : 1;
    const [red, green, blue] = (css.match(/[\d.]+/g) ?? []).map((text) => Math.round(full * Number(text)));
    return [red, green, blue];
  });

/** Like `useLive`, but where the window draws, the element is painted with no frame and `describe` says the rest. */
export function useForeground<Painted extends Element>(
  paint: (element: Painted, frame: Frame | undefined) => void,
  describe: (element: Painted, frame: Frame | undefined) => Shape[],
): RefObject<Painted | null> {
  const isEmpty = useRef(false);
  const ref = useLive<Painted>((element, frame) => {
    if (!windowDraws.value) paint(element, frame);
    else if (!isEmpty.current) paint(element, undefined);
    isEmpty.current = windowDraws.value;
    setShapes(element, windowDraws.value ? describe(element, frame) : undefined);
  });
  useLayoutEffect(() => {
    const element = ref.current;
    return () => void (element && setShapes(element, undefined));
  }, [ref]);
  return ref;
}
