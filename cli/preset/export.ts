import { extname } from 'node:path';
import { UserError } from '../../codecs/errors.ts';
import { writeOutput } from '../../codecs/node/output.ts';
import { toVstPreset } from '../../plugin/vstpreset.ts';
import { serialisePreset, type Preset } from '../../presets/format.ts';
import { toTextForm } from '../../presets/text-form.ts';
import { loadPreset } from './load.ts';
import { toPipeWire } from './pipewire.ts';

interface ExportFormat {
  readonly name: string;
  readonly extension: string;
  write(preset: Preset): string | Uint8Array | Promise<string>;
}

const FORMATS: readonly ExportFormat[] = [
  { name: 'vstpreset', extension: '.vstpreset', write: toVstPreset },
  { name: 'text', extension: '.txt', write: async (preset) => `${await toTextForm(preset)}\n` },
  { name: 'pipewire', extension: '.conf', write: toPipeWire },
  { name: 'json', extension: '.json', write: serialisePreset },
];

interface ExportOptions {
  output?: string;
  format?: string;
  force?: boolean;
}

export async function exportPreset(source: string, { output = '-', format, force }: ExportOptions): Promise<void> {
  const wanted = format ?? (output === '-' ? 'text' : undefined);
  const chosen = FORMATS.find(({ name, extension }) =>
    wanted ? name === wanted : extension === extname(output).toLowerCase(),
  );
  if (!chosen) {
    const cause = wanted ? `there is no format "${wanted}"` : `the extension of ${output} names no format`;
    throw new UserError(`${cause}: --format takes ${FORMATS.map(({ name }) => name).join(', ')}`);
  }
  const contents = await chosen.write(await loadPreset(source));
  if (output === '-' && process.stdout.isTTY && typeof contents !== 'string') {
    throw new UserError(`a ${chosen.extension} is not text: name a file with -o`);
  }
  await writeOutput(output, contents, { force, inputs: [source] });
}
