import { describeError } from '../../codecs/node/errors.ts';
import { withAudio } from '../../codecs/node/read.ts';
import { nearestChainRate } from '../../codecs/types.ts';
import type { Format } from '../../dsp/chain/module.ts';
import type { Settings } from '../../dsp/parameters/settings.ts';
import { printable } from '../../presets/error.ts';
import { displayName, findSources, isFolder } from '../files/sources.ts';
import type { ChannelOptions, SoundOptions } from '../options.ts';
import { resample } from '../render/resample.ts';
import { parseChannels, resolveSettings } from '../settings.ts';
import { columns, printError, printWarning } from '../terminal.ts';
import { Survey, type Figures } from './survey.ts';
import { amount, figureRows, formatText } from './text.ts';

export interface AnalyzeOptions extends SoundOptions, ChannelOptions {
  json?: boolean;
}

/** What --json prints. Programs rely on these names. */
interface Analysis extends Format, Figures {
  readonly file: string;
  readonly format: string;
  readonly preset: string;
  readonly warnings: readonly string[];
}

function analyzeFile(
  file: string,
  settings: Settings,
  preset: string,
  mixTo?: number,
  dualMono?: boolean,
): Promise<Analysis> {
  return withAudio(
    file,
    async (reader) => {
      const { rateHz, channels, description, warnings } = reader;
      const survey = new Survey({ rateHz: nearestChainRate(rateHz), channels }, settings, dualMono);
      for await (const block of resample(reader.blocks, reader, nearestChainRate(rateHz))) survey.add(block);
      return { file, format: description, rateHz, channels, preset, ...survey.finish().figures, warnings };
    },
    mixTo,
  );
}

function describe(analysis: Analysis): string {
  const rows = [
    ['Format', `${analysis.format}, ${formatText(analysis)}, ${amount(analysis.seconds, 's', 3)}`],
    ['Loudspeaker', analysis.preset],
    ...figureRows(analysis),
  ];
  return [displayName(analysis.file), ...columns(rows).map((line) => `  ${line}`)].map(printable).join('\n');
}

export async function analyze(inputs: readonly string[], options: AnalyzeOptions): Promise<void> {
  const settings = await resolveSettings(options);
  const channels = parseChannels(options);
  const results: (Analysis | { file: string; error: string })[] = [];
  for (const { path } of findSources(inputs)) {
    try {
      const analysis = await analyzeFile(path, settings, settings.presetName, channels, options.dualMono);
      for (const warning of analysis.warnings) printWarning(`${displayName(path)}: ${warning}`);
      if (!options.json) console.log(describe(analysis));
      results.push(analysis);
    } catch (error) {
      printError(`${displayName(path)}: ${describeError(error)}`);
      results.push({ file: path, error: describeError(error) });
      process.exitCode = 1;
    }
  }
  const several = inputs.length > 1 || isFolder(inputs[0]);
  if (options.json) console.log(JSON.stringify(several ? results : results[0], null, 2));
}
