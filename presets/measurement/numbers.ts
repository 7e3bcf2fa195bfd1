// Numbers as measuring programs, spreadsheets and people write them.

export type DecimalMark = '.' | ',';

/** A unit may follow the digits. */
const SUFFIX = / ?(k|khz|hz|db|db ?spl|ohms?|ω|°|deg)$/i;
const GRAMMAR: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i,
  ',': /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d+)?|,\d+)(?:e[-+]?\d+)?$/i,
};
const MAX_NUMBER_LENGTH = 50;

/** Without its unit, a spreadsheet's marks for text, or an accountant's way with the minus. */
const digitsOf = (cell: string): string =>
  cell
    .replace(SUFFIX, '')
    .replace(/^'|^="|"$/g, '')
    .replace(/^\((.*)\)$|^(\d.*)-$/, '-$1$2');

/** NaN if the cell holds no number with this decimal mark. */
export function readNumber(cell: string, mark: DecimalMark): number {
  if (cell.length > MAX_NUMBER_LENGTH) return NaN;
  const digits = /^-?\d.*\d$/.test(cell) ? cell : digitsOf(cell);
  if (!GRAMMAR[mark].test(digits)) return NaN;
  const value = Number(mark === '.' ? digits.replace(/[, '’]/g, '') : digits.replace(/[. '’]/g, '').replace(',', '.'));
  if (!Number.isFinite(value)) return NaN;
  return /k(hz)?$/i.test(cell) ? value * 1000 : value;
}

export const isNumber = (cell: string): boolean => !isNaN(readNumber(cell, '.')) || !isNaN(readNumber(cell, ','));

/** Nothing but marks, a word for it, a spreadsheet's error such as #DIV/0!, or what C prints for no number. */
const BLANK =
  /^(?:[^\p{L}\d]*|x+|#?n[./]?a\.?|null|none|#[\p{L}/0]+[!?]?|[-+]?(?:nan(?:\(ind\))?|inf|infinity|1[.,]#\w+))$/iu;

/** Empty, or one of the ways in which programs say that there is no value. */
export const isBlank = (cell: string): boolean => BLANK.test(cell);

/** Numbers that stand for no reading: a row of nines under zero, and SCPI's 9.9E37 and 9.91E37. */
export const isPlaceholder = (value: number): boolean =>
  /^-999+(\.9+)?$/.test(String(value)) || Math.abs(value) >= 9.9e37;

/** One mark for the whole file, since a cell such as 19,998 could be either of two numbers. */
export function decideDecimalMark(rows: readonly (readonly string[])[]): DecimalMark {
  let votesForPoint = 0;
  const doubtful = new Map<number, DecimalMark>();
  const withWholeNumbers = new Set<number>();
  for (const row of rows) {
    row.forEach((cell, column) => {
      const [byPoint, byComma] = [readNumber(cell, '.'), readNumber(cell, ',')];
      if (isNaN(byPoint) || isNaN(byComma)) votesForPoint += Number(isNaN(byComma)) - Number(isNaN(byPoint));
      else if (byPoint === byComma) withWholeNumbers.add(column);
      else doubtful.set(column, cell.includes('.') ? '.' : ',');
    });
  }
  if (votesForPoint !== 0) return votesForPoint > 0 ? '.' : ',';
  // Every mark has three digits after it. Beside 800, 1.000 is a thousand; beside 800.000 it is one.
  const [column, mark] = [...doubtful][0] ?? [-1, '.'];
  if (!withWholeNumbers.has(column)) return mark;
  return mark === '.' ? ',' : '.';
}
