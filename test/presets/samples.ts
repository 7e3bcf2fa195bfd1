import { strToU8, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { parsePreset } from '../../presets/format.ts';
import { inRoot } from '../../scripts/build/paths.ts';

export const fixture = (name) => inRoot(`test/fixtures/presets/${name}`);
export const SAMPLE_TEXT = readFileSync(fixture('version-1.json'), 'utf8');
export const SAMPLE = parsePreset(SAMPLE_TEXT);

export const sweep = (lowHz = 20, highHz = 20000, perOctave = 12) =>
  Array.from({ length: Math.floor(perOctave * Math.log2(highHz / lowHz)) + 1 }, (_, n) => lowHz * 2 ** (n / perOctave));

export const butterworthDb = (hz, cutoffHz, order = 2) => -10 * Math.log10(1 + (cutoffHz / hz) ** (2 * order));

/** A measurement's text, with a row for each frequency. */
export const measurementOf = (levelAt, frequencies = sweep()) =>
  frequencies.map((hz) => `${hz.toFixed(2)}\t${levelAt(hz).toFixed(2)}\n`).join('');

/** An .xlsx file (ECMA-376) with the rows of each named sheet. */
export function workbookOf(sheets) {
  const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const cell = (value, place) =>
    typeof value === 'number'
      ? `<c r="${place}"><v>${value}</v></c>`
      : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, column) => cell(value, 'ABCDEFGH'[column] + (at + 1))).join('')}</row>`;
  const each = (part) => Object.keys(sheets).map((name, at) => part(name, at + 1));
  const parts = [
    [
      'xl/workbook.xml',
      `<workbook ${MAIN} xmlns:r="${OFFICE}"><sheets>${each((name, id) => `<sheet name="${name}" sheetId="${id}" r:id="s${id}"/>`).join('')}</sheets></workbook>`,
    ],
    [
      'xl/_rels/workbook.xml.rels',
      `<Relationships>${each((_, id) => `<Relationship Id="s${id}" Type="${OFFICE}/worksheet" Target="worksheets/sheet${id}.xml"/>`).join('')}</Relationships>`,
    ],
    ...each((name, id) => [
      `xl/worksheets/sheet${id}.xml`,
      `<worksheet ${MAIN}><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
    ]),
  ];
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(xml)])));
}
