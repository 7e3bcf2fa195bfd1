// A page that needs nothing outside itself: no script, no font, no request.

/** Text that is already HTML. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function toHtml(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(toHtml).join('');
  return content === false || content === undefined
    ? ''
    : String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A template whose values are escaped, unless they are Markup. */
export const html = (parts: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(parts.map((part, n) => part + toHtml(values[n])).join(''));

/** The first cell of each row is its heading. */
export const table = (headings: readonly string[], rows: readonly (readonly Content[])[]): Markup =>
  html`<table>
    <thead>
      <tr>
        ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        ([first, ...cells]) =>
          html`<tr>
            <th scope="row">${first}</th>
            ${cells.map((cell) => html`<td>${cell}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;

const STYLES = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1d2227; --faint: #59626b; --rule: #d9dde1; --accent: #b8480a; --second: #1766a8; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #16191d; --ink: #e6e8ea; --faint: #a0a9b2; --rule: #363c43; --accent: #ff9b54; --second: #6cb6ff; }
}
body { margin: 0; background: var(--paper); color: var(--ink); font: 16px/1.5 system-ui, sans-serif; overflow-wrap: break-word; }
main { max-width: 68rem; margin: 0 auto; padding: 1.5rem; }
h1 { margin: 0; font-size: 1.7rem; }
h2 { margin: 0; font-size: 1.25rem; }
h3 { margin: 1rem 0 0; font-size: 1rem; }
a { color: var(--second); }
section { margin-top: 2rem; padding-top: 1.25rem; border-top: 1px solid var(--rule); }
table { margin: 1rem 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0 0.25rem 1.5rem; border-bottom: 1px solid var(--rule); text-align: right; }
th:first-child { padding-left: 0; text-align: left; }
tbody th { font-weight: normal; }
.faint { margin-top: 0.25rem; color: var(--faint); }
.warning { padding-left: 0.75rem; border-left: 4px solid var(--accent); }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 1.5rem; }
figure { margin: 0; break-inside: avoid; }
figure svg { width: 100%; }
figcaption { font-weight: 600; }
.key { margin-left: 0.75rem; font-weight: normal; white-space: nowrap; }
`;

export const page = (title: string, body: Markup): string =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${new Markup(`<style>${STYLES}</style>`)}
      </head>
      <body>
        <main>${body}</main>
      </body>
    </html>`.text;
