// From render's arguments to a list of jobs. All that can be refused without reading a file is refused here.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { extname, join, parse, resolve } from 'node:path';
import { CONTAINERS, type Container } from '../../codecs/containers.ts';
import { UserError } from '../../codecs/errors.ts';
import { checkOutput, fileIdentity, inputRefusal } from '../../codecs/node/output.ts';
import { checkSampleFormat, containerNamed } from '../../codecs/node/write.ts';
import { SAMPLE_FORMATS } from '../../codecs/types.ts';
import { MAX_RATE_HZ, MIN_RATE_HZ } from '../../dsp/chain/chain.ts';
import { wantsCarrier } from '../../dsp/pal/carrier.ts';
import { number } from '../../dsp/parameters/parameter.ts';
import { packSettings } from '../../dsp/parameters/settings.ts';
import { findSources, isFolder, type Source } from '../files/sources.ts';
import type { ChannelOptions, SoundOptions } from '../options.ts';
import {
  parseAssignment,
  parseChannels,
  parseChoice,
  parseValue,
  resolveSettings,
  type ChosenSettings,
} from '../settings.ts';
import type { Job } from './job.ts';

export interface RenderOptions extends SoundOptions, ChannelOptions {
  output: string;
  format?: string;
  type?: string;
  rate?: string;
  loudness?: string;
  album?: boolean;
  report?: string;
  jobs?: string;
  force?: boolean;
  quiet?: boolean;
}

export interface Plan {
  readonly settings: ChosenSettings;
  readonly jobs: readonly Job[];
  readonly maxAtOnce: number;
}

/** A flag's number is read like a parameter's, so that "44.1k" and "-14 LUFS" work. */
function parseNumber(
  flag: string,
  text: string | undefined,
  min: number,
  max: number,
  unit: string,
): number | undefined {
  if (text === undefined) return undefined;
  return Number(parseValue(number({ id: flag, name: flag, help: '', min, max, default: min, unit }), text));
}

function parseWhole(
  flag: string,
  text: string | undefined,
  min: number,
  max: number,
  unit: string,
): number | undefined {
  const value = parseNumber(flag, text, min, max, unit);
  if (value === undefined || Number.isInteger(value)) return value;
  throw new UserError(`${flag} cannot be "${text}": it takes a whole number. The nearest is ${Math.round(value)}.`);
}

function fileContainer(output: string, type: Container | undefined): Container {
  const named = containerNamed(output);
  if (named && type && named !== type) throw new UserError(`--type ${type} does not match the name ${output}`);
  if (named || type || extname(output) === '') return named ?? type ?? 'wav';
  throw new UserError(
    `cannot write ${output}: Bantam writes .wav, .aiff and .flac files. For a folder, end the name with /.`,
  );
}

/**
 * In a folder an output keeps its input's name. Only the extension changes, where the container does. Where `isShared`
 * says that other inputs then have that name too, the old extension stays before the new one.
 */
function inFolder(
  folder: string,
  { name }: Source,
  type: Container | undefined,
  isShared: (output: string) => boolean = () => false,
): Pick<Job, 'output' | 'container'> {
  const container = type ?? containerNamed(name) ?? 'wav';
  if (containerNamed(name) === container) return { container, output: join(folder, name) };
  const { dir, name: stem } = parse(name);
  const output = join(folder, dir, `${stem}.${container}`);
  return { container, output: isShared(output) ? join(folder, `${name}.${container}`) : output };
}

function checkFolder(inputs: readonly string[], output: string): void {
  if (output === '-') throw new UserError('standard output takes one file. For several inputs, give -o a folder.');
  if (inputs[0] === '-') throw new UserError('standard input has no name to give its output. Give -o a file.');
  if (!isFolder(output) && (existsSync(output) || (containerNamed(output) && !output.endsWith('/')))) {
    throw new UserError(`several inputs need a folder for their outputs, and ${output} names a file`);
  }
}

/** --loudness holds the ceiling with the limiter, unless the user has turned it off in so many words. */
function settingsForLoudness(settings: ChosenSettings, options: RenderOptions): ChosenSettings {
  if (wantsCarrier(packSettings(settings))) {
    throw new UserError('--loudness cannot measure an ultrasonic carrier. Use pal.depth for its level.');
  }
  const limiterWasSet = options.set?.some((assignment) => parseAssignment(assignment)[0] === 'limiter.on');
  return limiterWasSet ? settings : { ...settings, parameters: { ...settings.parameters, 'limiter.on': true } };
}

function checkReport(report: string, jobs: readonly Job[], options: RenderOptions): void {
  if (report === '-') throw new UserError('--report takes the name of a file');
  if (jobs.some(({ output }) => resolve(output) === resolve(report)))
    throw new UserError(`${report} cannot be both the report and an output`);
  const inOutputFolder = resolve(report, '..') === resolve(options.output) && !existsSync(options.output);
  if (!inOutputFolder)
    checkOutput(report, options.force ?? false, [...jobs.map(({ input }) => input), options.preset ?? '']);
}

export async function plan(inputs: readonly string[], options: RenderOptions): Promise<Plan> {
  const { output, force = false } = options;
  const loudnessLufs = parseNumber('--loudness', options.loudness, -60, 0, 'LUFS');
  const rateHz = parseWhole('--rate', options.rate, MIN_RATE_HZ, MAX_RATE_HZ, 'Hz');
  const maxAtOnce = parseWhole('--jobs', options.jobs, 1, 256, '') ?? availableParallelism();
  const sampleFormat = parseChoice('--format', options.format, SAMPLE_FORMATS);
  const type = parseChoice('--type', options.type, CONTAINERS);
  const chosen = await resolveSettings(options);
  const settings = loudnessLufs === undefined ? chosen : settingsForLoudness(chosen, options);

  if (output === '') throw new UserError('-o needs the name of a file or a folder');
  if (output === '-' && process.stdout.isTTY)
    throw new UserError('standard output is a terminal. Pipe it somewhere, or give -o a file.');
  const toFolder = inputs.length > 1 || isFolder(inputs[0]) || isFolder(output) || output.endsWith('/');
  const sources = findSources(inputs, toFolder ? output : undefined);
  if (toFolder) checkFolder(inputs, output);
  const container = toFolder ? type : fileContainer(output, type);
  if (container && sampleFormat) checkSampleFormat(container, sampleFormat);

  const shared = {
    settings,
    force,
    rateHz,
    sampleFormat,
    channels: parseChannels(options),
    loudnessLufs,
    dualMono: options.dualMono,
    makeFolder: toFolder,
    survey: options.report !== undefined,
  };
  const identities = sources.map(({ path }) => fileIdentity(path));
  const usual = sources.map((source) => inFolder(output, source, type).output);
  const isShared = (path: string): boolean => usual.indexOf(path) !== usual.lastIndexOf(path);
  const claimed = new Map<string, string>();
  const jobs = sources.map((source): Job => {
    const target = toFolder || !container ? inFolder(output, source, type, isShared) : { output, container };
    const earlier = claimed.get(target.output);
    claimed.set(target.output, earlier ?? source.path);
    const refusal =
      inputRefusal(target.output, identities) ?? (earlier && `${target.output} is already the output of ${earlier}`);
    return { ...shared, ...target, input: source.path, refusal };
  });
  if (options.report !== undefined) checkReport(options.report, jobs, options);
  return { settings, jobs, maxAtOnce };
}
