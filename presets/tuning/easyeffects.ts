// A preset of EasyEffects, or of PulseEffects before it: the equalisers, filters and convolvers of its output.
import { decodeText } from '../decode.ts';
import { counted, PresetError, quote } from '../error.ts';
import { checkPresetSize } from '../format.ts';
import { readJson, withoutFence } from '../json.ts';
import { isEasyEffects } from '../recognise.ts';
import { cookbookSection, gainOf } from './cookbook.ts';
import { signedDb } from './differences.ts';
import { tuningFromImpulse } from './impulse.ts';
import type { Links } from './links.ts';
import { asInFilterPlugin, lspGain, type Band } from './lsp.ts';
import { MAX_FILTERS, type Gain, type Tuning } from './tuning.ts';

type Fields = Readonly<Record<string, unknown>>;

/** The equaliser and the filter spell these in their own ways. */
const SHAPES = Object.entries({
  peak: /^bell$/i,
  resonance: /^resonance$/i,
  lowShelf: /^low?-shelf$/i,
  highShelf: /^hi(gh)?-shelf$/i,
  lowpass: /^low?-pass$/i,
  highpass: /^hi(gh)?-pass$/i,
  bandpass: /^band-?pass$/i,
  notch: /^notch$/i,
} satisfies Record<Band['shape'], RegExp>) as [Band['shape'], RegExp][];

/** The effects that a module of Bantam can stand in for. */
const COUNTERPARTS: Readonly<Record<string, string>> = {
  bass_enhancer: 'bass module',
  exciter: 'treble module',
  stereo_tools: 'widening',
  limiter: 'limiter',
  maximizer: 'limiter',
};
const MAX_BANDS = 32;

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? (value as Fields) : {});
/** PulseEffects wrote every value as text. */
const isSet = (value: unknown): boolean => value === true || value === 'true';

function numberIn(fields: Fields, key: string, min: number, max: number, usual?: number): number {
  const given = fields[key] ?? usual;
  const value = typeof given === 'number' || (typeof given === 'string' && given.trim()) ? Number(given) : NaN;
  if (value >= min && value <= max) return value;
  const fault = given === undefined ? 'is missing' : `cannot be ${quote(given)}`;
  throw new PresetError(`its ${key} ${fault}: it takes a number from ${min} to ${max}`);
}

/** The preset's chain for playback; undefined if the bytes are something else. */
export function easyEffectsIn(bytes: Uint8Array): Fields | undefined {
  const { text } = decodeText(bytes);
  if (!isEasyEffects(text)) return undefined;
  checkPresetSize(bytes);
  const output = fieldsOf(fieldsOf(readJson(withoutFence(text))).output);
  if (Array.isArray(output.plugins_order)) return output;
  throw new PresetError('This EasyEffects preset has no effects for the output: it may be for a microphone');
}

/** A band's gain; or why it is left out; or nothing for one that is off. `adjust` applies what its plugin adds. */
function readBand(band: Fields, qualityKey: string, adjust: (band: Band) => Band): Gain | string | undefined {
  const type = String(band.type ?? 'Bell');
  if (type === 'Off') return undefined;
  const shape = SHAPES.find(([, name]) => name.test(type))?.[0];
  const mode = String(band.mode ?? 'RLC (BT)');
  const gain =
    shape &&
    lspGain(
      adjust({
        shape,
        mode,
        slope: Math.round(numberIn({ slope: String(band.slope ?? 'x1').replace(/^x/, '') }, 'slope', 1, 16)),
        frequencyHz: numberIn(band, 'frequency', 1, 100_000),
        gainDb: numberIn(band, 'gain', -100, 100, 0),
        quality: numberIn(band, qualityKey, 0, 1000, 0),
      }),
    );
  return gain ?? `a filter of the type ${quote(type)} in the mode ${quote(mode)}`;
}

/** Before EasyEffects 7 the filter was Calf's: one to three equal sections, which share the resonance. */
function readCalfFilter(filter: Fields): Gain | string {
  const [, slopeDb, name] = /^(12|24|36)dB\/oct (Lowpass|Highpass)$/.exec(String(filter.mode)) ?? [];
  if (!name) return `a filter in the mode ${quote(filter.mode)}`;
  const count = Number(slopeDb) / 12;
  const section = cookbookSection(
    name === 'Lowpass' ? 'lowpass' : 'highpass',
    10 ** (numberIn(filter, 'resonance', -40, 40, -3) / 20 / count),
  );
  return gainOf(
    Array.from({ length: count }, () => section),
    numberIn(filter, 'frequency', 1, 100_000),
  );
}

function readEqualiser(equaliser: Fields, side: string): (Gain | string | undefined)[] {
  const bands = fieldsOf(equaliser[isSet(equaliser['split-channels']) ? side : 'left']);
  const listed = Object.keys(bands).length;
  const count = numberIn(equaliser, 'num-bands', 0, MAX_BANDS, Math.min(MAX_BANDS, listed));
  if (listed < count) throw new PresetError(`it has ${listed} of its ${count} bands`);
  const all = Array.from({ length: count }, (_, at) => fieldsOf(bands[`band${at}`]));
  const solo = all.some((band) => isSet(band.solo));
  const pitch = 2 ** (numberIn(equaliser, `pitch-${side}`, -120, 120, 0) / 12);
  return all
    .filter((band) => !isSet(band.mute) && (!solo || isSet(band.solo)))
    .map((band) => readBand(band, 'q', (read) => ({ ...read, frequencyHz: pitch * read.frequencyHz })));
}

async function readConvolver(convolver: Fields, links: Links): Promise<(Gain | string)[][]> {
  const name = convolver['kernel-name'];
  const path = name ? `${String(name)}.irs` : String(convolver['kernel-path'] ?? '');
  if (!path) return [[]];
  const impulse = await links.impulse(path);
  if (!impulse) return [[`the impulse response ${quote(path.split('/').pop())}, which was not found`]];
  const dry = numberIn(convolver, 'dry', -200, 100, -100) > -60 ? ['its dry signal'] : [];
  return tuningFromImpulse(impulse).channels.map((gains) => [...gains, ...dry]);
}

/** For each channel, or one for both: its filters, and what is left out. */
async function readEffect(kind: string, effect: Fields, links: Links): Promise<(Gain | string | undefined)[][]> {
  if (kind === 'equalizer') return ['left', 'right'].map((side) => readEqualiser(effect, side));
  if (kind === 'filter')
    return [['type' in effect ? readBand(effect, 'quality', asInFilterPlugin) : readCalfFilter(effect)]];
  if (kind === 'convolver') return readConvolver(effect, links);
  const counterpart = Object.hasOwn(COUNTERPARTS, kind) ? `; Bantam has its own ${COUNTERPARTS[kind]}` : '';
  return [[`which is not a fixed filter${counterpart}`]];
}

export async function readEasyEffects(output: Fields, links: Links): Promise<Tuning> {
  const channels: Gain[][] = [[], []];
  const leftOut = new Set<string>();
  for (const name of new Set((output.plugins_order as unknown[]).map(String))) {
    const effect = fieldsOf(output[name]);
    if (isSet(effect.bypass) || ('state' in effect && !isSet(effect.state))) continue;
    const parts = await readEffect(name.split('#')[0], effect, links).catch((error: unknown) => {
      throw error instanceof PresetError ? new PresetError(`${quote(name)} cannot be used: ${error.message}`) : error;
    });
    const gainDb = Number(effect['input-gain'] ?? 0) + Number(effect['output-gain'] ?? 0);
    if (gainDb && parts.flat().some((part) => typeof part === 'function'))
      leftOut.add(`${quote(name)}, its input and output gains of ${signedDb(gainDb)} in all`);
    channels.forEach((channel, side) => {
      for (const part of parts[side] ?? parts[0]) {
        if (typeof part === 'string') leftOut.add(`${quote(name)}, ${part}`);
        else if (part && channel.push(part) > MAX_FILTERS)
          throw new PresetError(`The preset has over ${MAX_FILTERS} filters`);
      }
    });
  }
  const filters = Math.max(...channels.map(({ length }) => length));
  return {
    description: `EasyEffects preset, ${counted(filters, 'filter')}`,
    channels: filters ? channels : [],
    leftOut: [...leftOut],
  };
}
