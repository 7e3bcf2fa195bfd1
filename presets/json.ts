// JSON as people edit it and as version control compares it.
import { PresetError, printable, quote } from './error.ts';

export const MAX_DEPTH = 32;

export const COMMENT = /^\s*\/[/*]/;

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
    const reported = position ? parseInt(position) : undefined;
    const { at, fault } = findSlip(text, reported) ?? { at: reported, fault: printable(reason).replace(/ +/g, ' ') };
    const place = at === undefined ? '' : ` at line ${lineAt(text, at)}`;
    throw new PresetError(`The file is not valid JSON${place}: ${fault}`);
  }
}

/** A string, a comma before a closing bracket, or a bare word. */
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|,\s*[\]}]|[^ \t\r\n{}[\]:,"]+/g;
const VALID_TOKEN = /^(?:"|(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)$)/;

function describeSlip(token: string): string {
  if (COMMENT.test(token)) return 'JSON has no comments. Put the remark into "notes"';
  if (token.startsWith(',')) return 'the last value has a comma after it';
  if (/^\s/.test(token)) return 'it has a special space, such as a no-break one. Type a plain space in its place';
  return `${quote(token)} is not a plain number, true, false or text in straight double quotes`;
}

/** The first slip of someone who edits by hand, up to `end`. For most of them JSON.parse names no place. */
function findSlip(text: string, end = text.length): { at: number; fault: string } | undefined {
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (index > end) break;
    if (!VALID_TOKEN.test(token)) return { at: index, fault: describeSlip(token) };
  }
  return undefined;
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
