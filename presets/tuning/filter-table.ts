// Filters as the rows of a table: REW's formatted export, AutoEq's README, or a spreadsheet.
import { PresetError } from '../error.ts';
import { SEPARATORS, splitCells, type Separator } from '../measurement/cells.ts';
import { readFilter } from './apo-filter.ts';
import { counted, MAX_FILTERS, type Gain, type Tuning } from './tuning.ts';

const HEADINGS = {
  type: /^(filter ?)?type$/i,
  frequency: /^(fc|freq|cent(er|re))/i,
  gain: /^gain/i,
  q: /^q\b/i,
  enabled: /^enabled$/i,
};
const SEARCHED_LINES = 60;

type Places = Record<keyof typeof HEADINGS, number>;

function findHeader(lines: readonly string[]): { at: number; separator: Separator; places: Places } | undefined {
  for (const [at, line] of lines.slice(0, SEARCHED_LINES).entries()) {
    for (const separator of /gain/i.test(line) ? SEPARATORS : []) {
      const cells = splitCells(line, separator);
      const places = Object.fromEntries(
        Object.entries(HEADINGS).map(([key, heading]) => [key, cells.findIndex((cell) => heading.test(cell))]),
      ) as Places;
      if (Math.min(places.frequency, places.gain, places.q) >= 0) return { at, separator, places };
    }
  }
  return undefined;
}

export const isFilterTable = (lines: readonly string[]): boolean => findHeader(lines) !== undefined;

/** Without a column of types, every filter is a peak. */
export function readFilterTable(lines: readonly string[]): Tuning {
  const header = findHeader(lines);
  if (!header) throw new PresetError('The table has no headings for frequency, gain and Q');
  const { at: first, separator, places } = header;
  const filters: Gain[] = [];
  const leftOut: string[] = [];
  for (let at = first + 1; at < lines.length; at++) {
    if (findHeader([lines[at]])) {
      leftOut.push(`A second table, from line ${at + 1}`);
      break;
    }
    const cells = splitCells(lines[at], separator);
    const [type, frequency, gain, q] = [places.type, places.frequency, places.gain, places.q].map(
      (place) => cells[place] || undefined,
    );
    if (!/^\d/.test(frequency ?? '') || /^(false|off|no|0)$/i.test(cells[places.enabled] ?? '')) continue;
    try {
      // A table's shelf with a Q is the cookbook's.
      const name = q ? type?.replace(/^[LH]S$/i, '$&C') : type;
      const filter = readFilter({ type: name ?? 'PK', frequency, gain, q });
      if (typeof filter === 'string') leftOut.push(`Line ${at + 1}, ${filter}`);
      else if (filter && filters.push(filter) > MAX_FILTERS)
        throw new PresetError(`the table has over ${MAX_FILTERS} filters`);
    } catch (error) {
      throw error instanceof PresetError ? new PresetError(`Line ${at + 1} cannot be used: ${error.message}`) : error;
    }
  }
  return {
    description: `table of ${counted(filters.length, 'filter')}`,
    channels: filters.length ? [filters] : [],
    leftOut,
  };
}
