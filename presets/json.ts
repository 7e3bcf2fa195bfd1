// JSON as people edit it and as version control compares it.
import { PresetError, printable, quote } from './error.ts';

export const MAX_DEPTH = 32;

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

/** JSON that is copied from a chat may bring its code fence along. The lines keep their numbers. */
export const withoutFence = (text: string): string => text.trimEnd().replace(/^(\s*)```\w*([^]*)```$/, '$1$2');

export const startsAsJson = (text: string): boolean => withoutFence(text).trimStart().startsWith('{');

/** Like JSON.parse, but it names the line of a fault, and refuses deep nesting and a key that stands twice. */
export function readJson(text: string): unknown {
  checkStructure(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    const [reason, position] = (error as Error).message.split(/(?: in JSON)? at position /);
    const place = position ? ` at line ${lineAt(text, parseInt(position))}` : '';
    throw new PresetError(`The file is not valid JSON${place}: ${printable(reason).replace(/ +/g, ' ')}`);
  }
}

function checkStructure(text: string): void {
  const open: Set<string>[] = [];
  let lastString = '';
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      const start = at + 1;
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
      lastString = text.slice(start, at);
    } else if (character === '{' || character === '[') {
      if (open.push(new Set()) > MAX_DEPTH) throw new PresetError(`The file is nested over ${MAX_DEPTH} levels deep`);
    } else if (character === '}' || character === ']') {
      open.pop();
    } else if (
      character === ':' &&
      text
        .slice(Math.max(0, at - 20), at)
        .trimEnd()
        .endsWith('"')
    ) {
      // JSON.parse would keep the later of the two in silence, and so undo a line that was added by hand.
      if (open.at(-1)?.has(lastString)) {
        throw new PresetError(`${quote(lastString)} stands twice, the second time at line ${lineAt(text, at)}`);
      }
      open.at(-1)?.add(lastString);
    }
  }
}

/** One value to a line, but a pair of numbers, such as a point of a curve, on one. */
export const writeJson = (value: unknown): string =>
  `${JSON.stringify(value, null, 2).replace(/\[\n +([-+.e\d]+),\n +([-+.e\d]+)\n +\]/g, '[$1, $2]')}\n`;
