// Which kind of file is being imported. Like the format, this needs no Node.
import { PresetError } from '../error.ts';
import { checkMeasurementSize, readLines } from '../measurement/table.ts';
import { isFilterList, readFilterList } from '../tuning/apo.ts';
import { easyEffectsIn, readEasyEffects } from '../tuning/easyeffects.ts';
import { isFilterTable, readFilterTable } from '../tuning/filter-table.ts';
import { Links } from '../tuning/links.ts';
import { decodeImport, isAudio, openAudio } from './audio.ts';
import { openRecording } from './recording.ts';
import { KINDS, type Source, type Surroundings } from './source.ts';
import { importTable } from './table.ts';
import { tuningSource } from './tuning.ts';

async function openWorkbook(bytes: Uint8Array, fileName: string): Promise<Source> {
  const { readWorkbook, withSheet } = await import('../measurement/workbook.ts');
  const sheets = await readWorkbook(bytes);
  return {
    kinds: KINDS,
    parts: 'columns',
    sheets: sheets.map(({ name }) => name),
    derive: (choices) => withSheet(sheets, choices.sheet, (text) => importTable(text, { ...choices, fileName })),
  };
}

async function openContents(bytes: Uint8Array, fileName: string, surroundings: Surroundings): Promise<Source> {
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  if (isAudio(bytes)) {
    const audio = await decodeImport(bytes, surroundings);
    return openRecording(audio, fileName) ?? openAudio(audio, fileName);
  }
  checkMeasurementSize(bytes);
  if (magic.startsWith('PK\x03\x04')) return openWorkbook(bytes, fileName);
  if (magic.startsWith('\xd0\xcf\x11\xe0'))
    throw new PresetError('This is an old or encrypted Office file: save it as .xlsx without a password, or as CSV');

  const links = new Links(surroundings.findFile, (linked) => decodeImport(linked, surroundings));
  const effects = easyEffectsIn(bytes);
  if (effects) return tuningSource(await readEasyEffects(effects, links), fileName, links.missing);
  const lines = readLines(bytes);
  if (isFilterList(lines)) return tuningSource(await readFilterList(lines, links), fileName, links.missing);
  if (isFilterTable(lines)) return tuningSource(readFilterTable(lines), fileName);
  return { kinds: KINDS, parts: 'columns', derive: (choices) => importTable(lines, { ...choices, fileName }) };
}

/** Opens a measurement, a recording or a tuning. `fileName` is without its folder. Throws a PresetError that names the cause. */
export async function openImport(
  bytes: Uint8Array,
  fileName: string,
  surroundings: Surroundings = {},
): Promise<Source> {
  const source = await openContents(bytes, fileName, surroundings);
  return {
    ...source,
    derive(choices) {
      if (choices.sheet !== undefined && !source.sheets) throw new PresetError('Only a workbook has sheets');
      if (choices.calibration && !source.take)
        throw new PresetError("Only a recording of the sweep takes a microphone's calibration");
      const imported = source.derive(choices);
      if (choices.onto && imported.kind !== 'tuning')
        throw new PresetError('Only a tuning can be put onto a preset, and this was read as a measurement');
      return imported;
    },
  };
}
