// An Equalizer APO configuration, which is also what REW, AutoEq, Peace and Wavelet write.
import { decodeText } from '../decode.ts';
import { counted, PresetError, quote } from '../error.ts';
import { readLines } from '../measurement/table.ts';
import { gainIn, readFilter, readGraphic, readIir, type FilterFields } from './apo-filter.ts';
import { tuningFromImpulse } from './impulse.ts';
import type { Links } from './links.ts';
import { MAX_FILTERS, type Gain, type Tuning } from './tuning.ts';

/** A spreadsheet may have put the line in quotes, and a chat may have indented it. */
const COMMAND = /^[\s">]*(Filter ?\d*|[a-z]+) ?:(.*)/i;
const OF_A_LIST =
  /^[\s">#]*(?:Filter\s*\d*\s*:\s*O(?:N|FF)\b|(?:GraphicEQ|Convolution|Include)\s*:|Preamp\s*:\s*[-+\d.,]+\s*dB)/i;
const ROW_OF_NUMBERS = /^\s*[\d.,]+[\s,;]+[-+]?\d[^a-z]*$/i;
/** AutoEq designs shelves by their middle, but used to write them, in just this form, as LS and HS. */
const AUTOEQ_SHELF = /^Filter \d+: ON [LH]S Fc \d+ Hz Gain -?\d+\.\d dB Q \d\.\d\d$/;
const NOT_FILTERS: Readonly<Record<string, string>> = {
  delay: 'a delay',
  copy: 'a mix of channels',
  vstplugin: 'a VST plugin',
  loudnesscorrection: 'a loudness control',
  eval: 'a variable',
};
const CHANNEL_NAMES = [/\b(L|1|all)\b/i, /\b(R|2|all)\b/i];

/** A measurement's titles may name a preamp too, but rows of numbers follow them. */
export const isFilterList = (lines: readonly string[]): boolean =>
  lines.some((line) => OF_A_LIST.test(line)) &&
  (lines.some((line) => /^\W*GraphicEQ/i.test(line)) || lines.filter((line) => ROW_OF_NUMBERS.test(line)).length < 5);

function fieldsOf(text: string): FilterFields {
  const after = (name: string): string | undefined =>
    new RegExp(`\\b${name} ?([^ a-z]\\S*?)(?: ?dB)?(?: |$)`, 'i').exec(text)?.[1];
  const [type, rest = ''] = text.split(/\bFc/i);
  const frequency = /^ ?(.+?) ?(k?Hz|Gain|Q|BW|$)/i.exec(rest);
  return {
    type: rest ? type : text.split(' ')[0],
    frequency: frequency ? frequency[1] + (/^k/i.test(frequency[2]) ? 'k' : '') : undefined,
    gain: after('Gain'),
    q: after('Q'),
    octaves: after('BW Oct'),
  };
}

/** Reads the commands in order, as the channel that they apply to changes. */
class ListReader {
  readonly channels: Gain[][] = [[], []];
  readonly leftOut: string[] = [];
  readonly assumed = new Set<string>();
  /** Of every kind. */
  filters = 0;
  graphics = 0;
  preampDb = 0;
  private selected = [true, true];
  /** Of the sections for different devices, the first with a filter counts. */
  private device: 'open' | 'taken' | 'other' = 'open';
  private capture = false;
  /** For each If that is open: whether its first branch has ended. */
  private readonly conditions: boolean[] = [];
  private readonly links: Links;

  constructor(links: Links) {
    this.links = links;
  }

  async read(lines: readonly string[], file = ''): Promise<void> {
    for (const [at, raw] of lines.entries()) {
      const line = raw.replace(/\s+/g, ' ').trim();
      const [, command, text] = COMMAND.exec(line) ?? [];
      const place = `Line ${at + 1}${file && ` of ${quote(file)}`}`;
      if (!command) {
        if (/\bFc ?\d/.test(line) && !line.startsWith('#'))
          this.leftOut.push(`${place}, which does not start with "Filter:"`);
        continue;
      }
      let parameters = text.replace(/ #.*|"[,;]*$/, '').trim();
      // Mail and forums wrap the long line.
      for (let next = at + 1; /^graphiceq$/i.test(command) && /^[-+\d\s.,;]+$/.test(lines[next] ?? ''); next++)
        parameters += ` ${lines[next]}`;
      try {
        const name = command.replace(/[\d ]/g, '').toLowerCase();
        if (AUTOEQ_SHELF.test(line)) {
          parameters = parameters.replace('S ', 'SC ');
          this.assumed.add("AutoEq's shelves, whose frequency is the middle of the slope");
        }
        const left = this.steer(name, parameters) ? undefined : await this.apply(name, parameters);
        if (left) this.leftOut.push(`${place}, ${left}`);
      } catch (error) {
        throw error instanceof PresetError ? new PresetError(`${place} cannot be used: ${error.message}`) : error;
      }
    }
  }

  /** Follows a command that says where the others apply. False for any other. */
  private steer(name: string, parameters: string): boolean {
    if (name === 'channel') this.selected = CHANNEL_NAMES.map((names) => names.test(parameters));
    else if (name === 'stage') this.capture = !/mix/i.test(parameters);
    else if (name === 'device') {
      const wasTaken = this.device !== 'open' && this.filters > 0;
      this.device = wasTaken && !/^all$/i.test(parameters) ? 'other' : 'taken';
    } else if (name === 'if') {
      this.conditions.push(false);
      this.assumed.add(`the condition ${quote(parameters)} holds`);
    } else if (name === 'else' || name === 'elseif') this.conditions.splice(-1, 1, true);
    else if (name === 'endif') this.conditions.pop();
    else return false;
    return true;
  }

  /** Gives what it leaves out. */
  private async apply(name: string, parameters: string): Promise<string | undefined> {
    if (Object.hasOwn(NOT_FILTERS, name)) return NOT_FILTERS[name];
    if (!['filter', 'preamp', 'graphiceq', 'convolution', 'include'].includes(name) || /^OFF\b/i.test(parameters))
      return undefined;
    if (this.device === 'other' || this.capture) return 'which is for another device';
    if (this.conditions.includes(true)) return 'which is in another branch of a condition';
    if (!this.selected.includes(true) && name !== 'include') return 'which is for a channel other than left and right';
    if (parameters.includes('`')) return 'which holds an expression';
    if (name === 'preamp') {
      const gainDb = gainIn(parameters.replace(/ ?dB.*/i, ''));
      this.add([() => gainDb], 0);
      this.preampDb += (gainDb * this.selected.filter(Boolean).length) / 2;
    } else if (name === 'graphiceq') {
      this.add([readGraphic(parameters)]);
      this.graphics++;
    } else if (name === 'filter') return this.addFilter(parameters);
    else return this.addFile(name, parameters);
    return undefined;
  }

  private addFilter(parameters: string): string | undefined {
    if (!/^ON /i.test(parameters)) throw new PresetError('it has no ON or OFF and type after the colon');
    const text = parameters.slice(3);
    const isIir = /^IIR\b/i.test(text);
    if (isIir) this.assumed.add('the coefficients are for 48 kHz');
    const filter = isIir ? readIir(text) : readFilter(fieldsOf(text));
    if (typeof filter !== 'function') return filter;
    this.add([filter]);
    return undefined;
  }

  private async addFile(command: string, path: string): Promise<string | undefined> {
    const found = await (command === 'include' ? this.links.bytes(path) : this.links.impulse(path));
    if (!found) return `the file ${quote(path)}, which was not found`;
    if (found instanceof Uint8Array) {
      const { selected } = this;
      // Peace and other front ends include a file that may be empty.
      if (decodeText(found).text.trim()) await this.read(readLines(found), path);
      this.selected = selected;
    } else this.add(tuningFromImpulse(found).channels.flat());
    return undefined;
  }

  /** `gains` go to the selected channels in turn. */
  private add(gains: readonly Gain[], filters = 1): void {
    this.filters += filters;
    const channels = this.channels.filter((_, channel) => this.selected[channel]);
    if (channels.some(({ length }) => length >= MAX_FILTERS))
      throw new PresetError(`the list has over ${MAX_FILTERS} filters`);
    channels.forEach((channel, at) => channel.push(gains[at % gains.length]));
  }
}

export async function readFilterList(lines: readonly string[], links: Links): Promise<Tuning> {
  const reader = new ListReader(links);
  await reader.read(lines);
  const { channels, filters, graphics, preampDb, leftOut, assumed } = reader;
  const alike = channels[0].length === channels[1].length && channels[0].every((gain, at) => gain === channels[1][at]);
  const contents = [
    ...(graphics === 0 || filters > graphics ? [counted(filters - graphics, 'filter')] : []),
    ...(graphics > 0 ? [counted(graphics, 'GraphicEQ line')] : []),
  ];
  return {
    description: `Equalizer APO list, ${contents.join(' and ')}`,
    channels: filters === 0 ? [] : channels.slice(0, alike ? 1 : 2),
    preampDb,
    leftOut,
    assumed: [...assumed],
  };
}
