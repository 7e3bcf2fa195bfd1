// The commands that only read: list, show, check and diff.
import { differences } from '../../presets/compare.ts';
import { printable } from '../../presets/error.ts';
import { FACTORY_PRESETS } from '../../presets/factory.ts';
import { PresetError, serialisePreset, soundParameters, warningsOf, type Preset } from '../../presets/format.ts';
import { listUserPresets, userPresetFolder } from '../../presets/library.ts';
import { columns, printError, printWarning } from '../terminal.ts';
import { describeModules, describeOrigins } from './describe.ts';
import { loadPreset } from './load.ts';

function summary({ parameters, loudspeaker }: Preset): string[] {
  const values = soundParameters(parameters);
  const cutoff = values['bass.on'] || values['pal.on'] ? `${Math.round(Number(values['speaker.cutoff']))} Hz` : '';
  return [cutoff, loudspeaker?.cutoff?.basis ?? ''];
}

export function list({ json }: { json?: boolean }): void {
  const { presets, faults } = listUserPresets();
  faults.forEach(printWarning);
  if (json) {
    const factory = FACTORY_PRESETS.map(({ id, group, preset }) => ({ id, group, name: preset.name }));
    const user = presets.map(({ file, preset }) => ({ name: preset.name, file }));
    return console.log(JSON.stringify({ factory, user }, null, 2));
  }
  const factory = columns(FACTORY_PRESETS.map(({ id, preset }) => [id, preset.name, ...summary(preset)]));
  FACTORY_PRESETS.forEach(({ group }, at) => {
    if (group !== FACTORY_PRESETS[at - 1]?.group) console.log(group);
    console.log(`  ${factory[at]}`);
  });
  console.log(`Yours, in ${printable(userPresetFolder())}`);
  const own = columns(presets.map(({ preset }) => [printable(preset.name), ...summary(preset)]));
  for (const line of own.length > 0 ? own : ['none yet']) console.log(`  ${line}`);
}

export async function show(source: string, { json }: { json?: boolean }): Promise<void> {
  const preset = await loadPreset(source);
  warningsOf(preset).forEach(printWarning);
  if (json) return console.log(serialisePreset(preset).trimEnd());
  const title = preset.author ? `${preset.name}, by ${preset.author}` : preset.name;
  const about = [title, ...(preset.notes?.split(/\r?\n/) ?? [])].map(printable);
  const sections = [about, describeModules(preset), describeOrigins(preset)].filter((lines) => lines.length > 0);
  console.log(sections.map((lines) => lines.join('\n')).join('\n\n'));
}

export async function check(sources: readonly string[]): Promise<void> {
  for (const source of sources) {
    try {
      for (const warning of warningsOf(await loadPreset(source))) printWarning(`${source}: ${warning}`);
      console.log(`${printable(source)}: valid`);
    } catch (error) {
      if (!(error instanceof PresetError)) throw error;
      printError(error.message);
      process.exitCode = 1;
    }
  }
}

function showValue(value: unknown): string {
  if (value === undefined) return '(none)';
  return Array.isArray(value) && value.length > 4 ? `(a list of ${value.length})` : printable(JSON.stringify(value));
}

export async function diff(a: string, b: string): Promise<void> {
  const found = differences(await loadPreset(a), await loadPreset(b));
  const rows = found.map(({ field, values }) => [printable(field), values.map(showValue).join(' -> ')]);
  console.log(rows.length > 0 ? columns(rows).join('\n') : 'The presets are the same.');
}
