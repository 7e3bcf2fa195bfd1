import { extname } from 'node:path';
import { UserError } from '../../codecs/errors.ts';
import { writeOutput } from '../../codecs/node/output.ts';
import { toVstPreset } from '../../plugin/vstpreset.ts';
import { quote } from '../../presets/error.ts';
import { exportWarnings, USUAL_RATE_HZ } from '../../presets/export/fixed-part.ts';
import { FILTER_FORMATS } from '../../presets/export/formats.ts';
import { serialisePreset, type Preset } from '../../presets/format.ts';
import { toTextForm } from '../../presets/text-form.ts';
import { printLine } from '../terminal.ts';
import { loadPreset } from './load.ts';
import { toPipeWire } from './pipewire.ts';

interface ExportFormat {
  readonly name: string;
  readonly extension: string;
  write(preset: Preset, rateHz: number): string | Uint8Array | Promise<string | Uint8Array>;
}

const FORMATS: readonly ExportFormat[] = [
  { name: 'vstpreset', extension: '.vstpreset', write: toVstPreset },
  { name: 'text', extension: '.txt', write: async (preset) => `${await toTextForm(preset)}\n` },
  { name: 'pipewire', extension: '.conf', write: toPipeWire },
  { name: 'json', extension: '.json', write: serialisePreset },
  ...FILTER_FORMATS,
];

interface ExportOptions {
  output?: string;
  format?: string;
  rate?: string;
  force?: boolean;
}

export async function exportPreset(source: string, options: ExportOptions): Promise<void> {
  const { output = '-', format, rate, force } = options;
  const wanted = format ?? (output === '-' ? 'text' : undefined);
  const chosen = FORMATS.find(({ name, extension }) =>
    wanted ? name === wanted : extension === extname(output).toLowerCase(),
  );
  if (!chosen) {
    const cause = wanted ? `there is no format "${wanted}"` : `the extension of ${output} names no format`;
    throw new UserError(`${cause}: --format takes ${FORMATS.map(({ name }) => name).join(', ')}`);
  }
  const ofFilters = FILTER_FORMATS.some((filters) => filters === chosen);
  if (rate !== undefined && !ofFilters) throw new UserError('--rate is for the formats apo, wav and irs');
  if (rate !== undefined && !/^\d+$/.test(rate))
    throw new UserError(`--rate cannot be ${quote(rate)}: it takes a whole number of Hz, such as 44100`);
  const preset = await loadPreset(source);
  const contents = await chosen.write(preset, Number(rate ?? USUAL_RATE_HZ));
  if (output === '-' && process.stdout.isTTY && typeof contents !== 'string') {
    throw new UserError(`a ${chosen.extension} is not text: name a file with -o`);
  }
  await writeOutput(output, contents, { force, inputs: [source] });
  if (ofFilters) exportWarnings(preset).forEach(printLine);
}
