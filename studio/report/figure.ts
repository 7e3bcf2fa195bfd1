import type { PlotOptions } from '@observablehq/plot';
import { html, Markup } from './page.ts';
import { chartSvg } from './svg.ts';

/** A chart under its caption. Screen readers get the title, not the chart's hundreds of marks. */
export function figure(title: string, options: PlotOptions, keys?: Markup): Markup {
  const svg = chartSvg({ style: { fontSize: '12px' }, ...options }).replace('<svg', '<svg aria-hidden="true"');
  return html`<figure>
    <figcaption>${title} ${keys}</figcaption>
    <div role="img" aria-label="${title}">${new Markup(svg)}</div>
  </figure>`;
}
