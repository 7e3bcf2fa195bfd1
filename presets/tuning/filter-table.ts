// Filters as the rows of a table: REW's formatted export, AutoEq's README, or a spreadsheet.
import { counted, PresetError } from '../error.ts';
import { SEPARATORS, splitCells, type Separator } from '../measurement/cells.ts';
import { hertzPerUnit } from '../measurement/header.ts';
import { isNumber } from '../measurement/numbers.ts';
import { readFilter } from './apo-filter.ts';
import { MAX_FILTERS, type Gain, type Tuning } from './tuning.ts';

const HEADINGS = {
  type: /^(filter ?)?type$/i,
  frequency: /^(fc|freq|cent(er|re))/i,
  gain: /^gain/i,
  q: /^q\b/i,
  enabled: /^enabled$/i,
};
const SEARCHED_LINES = 60;
/** Spaces come last, since they may follow another separator. */
const TRIED_SEPARATORS: readonly Separator[] = [...SEPARATORS.filter((separator) => separator !== ' '), ' '];

interface Header {
  readonly at: number;
  readonly separator: Separator;
  readonly labels: readonly string[];
  /** The column under each heading, or -1. */
  readonly places: Record<keyof typeof HEADINGS, number>;
}

function findHeader(lines: readonly string[]): Header | undefined {
  for (const [at, line] of lines.slice(0, SEARCHED_LINES).entries()) {
    for (const separator of /gain/i.test(line) ? TRIED_SEPARATORS : []) {
      const labels = splitCells(line, separator);
      const places = Object.fromEntries(
        Object.entries(HEADINGS).map(([key, heading]) => [key, labels.findIndex((label) => heading.test(label))]),
      ) as Header['places'];
      if (Math.min(places.frequency, places.gain, places.q) >= 0) return { at, separator, labels, places };
    }
  }
  return undefined;
}

export const isFilterTable = (lines: readonly string[]): boolean => findHeader(lines) !== undefined;

/** The row's filter; or why it is left out; or nothing for a row that holds none. */
function readRow(line: string, { separator, labels, places }: Header): Gain | string | undefined {
  const cells = splitCells(line, separator);
  const [type, frequency, gain, q] = [places.type, places.frequency, places.gain, places.q].map(
    (place) => cells[place] || undefined,
  );
  const isOff = /^(false|off|no|0)$/i.test(cells[places.enabled] ?? '');
  if (isOff || !(/^\d/.test(frequency ?? '') || isNumber(gain ?? ''))) return undefined;
  if (separator === ',' && cells.slice(labels.length).some(Boolean))
    throw new PresetError('commas seem to be both its separator and its decimal mark');
  const inKilohertz = hertzPerUnit(labels[places.frequency]) === 1000 && /\d$/.test(frequency ?? '');
  // A table's shelf with a Q is the cookbook's.
  const name = q ? type?.replace(/^[LH]S$/i, '$&C') : type;
  return readFilter({ type: name ?? 'PK', frequency: inKilohertz ? `${frequency}k` : frequency, gain, q });
}

export function readFilterTable(lines: readonly string[]): Tuning {
  const header = findHeader(lines);
  if (!header) throw new PresetError('The table has no headings for frequency, gain and Q');
  const filters: Gain[] = [];
  const leftOut: string[] = [];
  for (let at = header.at + 1; at < lines.length; at++) {
    if (findHeader([lines[at]])) {
      leftOut.push(`A second table, from line ${at + 1}`);
      break;
    }
    try {
      const filter = readRow(lines[at], header);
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
    assumed: header.places.type < 0 ? ['every filter is a peak, since the table has no column of types'] : [],
  };
}
