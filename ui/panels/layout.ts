// Where each parameter of the table goes. A new one needs no entry here: its group and `prominent` place it.
import type { Parameter, PlainValue } from '../../dsp/parameters/parameter.ts';
import { groupOf, PARAMETERS } from '../../dsp/parameters/table.ts';

const MODULE_PANELS = ['speaker', 'bass', 'treble', 'widen', 'pal'] as const;
export type PanelId = (typeof MODULE_PANELS)[number] | 'output';

/** These have places of their own, above the picture. */
const AT_TOP = ['bypass', 'latency', 'audition.speaker', 'audition.compare'];

/** Switches that play something other than the result. */
const LISTEN_IDS = ['bass.listen', 'treble.listen', 'pal.preview'];

export interface PanelLayout {
  readonly power?: Parameter;
  readonly listen?: Parameter;
  readonly main: readonly Parameter[];
  readonly folded: readonly Parameter[];
}

/** The output's panel takes every group that has none of its own. */
function panelOf(parameter: Parameter): PanelId {
  if (parameter.id === 'speaker.angle') return 'widen';
  return MODULE_PANELS.find((panel) => panel === groupOf(parameter)) ?? 'output';
}

export function layoutOf(panel: PanelId): PanelLayout {
  const all = PARAMETERS.filter((parameter) => panelOf(parameter) === panel && !AT_TOP.includes(parameter.id));
  const power = all.find(({ id }) => id === `${panel}.on`);
  const listen = all.find(({ id }) => LISTEN_IDS.includes(id));
  const rest = all.filter((parameter) => parameter !== power && parameter !== listen);
  // The protection comes before the output's gain, as it does in the chain.
  rest.sort((a, b) => Number(groupOf(b) === 'protect') - Number(groupOf(a) === 'protect'));
  const isMain = ({ prominent, id }: Parameter): boolean => prominent || id.endsWith('.on');
  return { power, listen, main: rest.filter(isMain), folded: rest.filter((parameter) => !isMain(parameter)) };
}

type Reader = (id: string) => PlainValue;

const harmonic = (read: Reader): boolean => read('pal.bass') === 'harmonic';
const modulated = (read: Reader): boolean => read('pal.modulation') !== 'none' || read('pal.preview') === true;

/** What a parameter needs, besides its module being on, to have any effect. */
const NEEDS: Readonly<Record<string, (read: Reader) => boolean>> = {
  'bass.playback': (read) => read('bass.match') !== 0,
  'bass.design': (read) => read('bass.generator') !== 'clean' && read('bass.generator') !== 'boost',
  'treble.noise': (read) => read('treble.method') === 'adaptive',
  'treble.edge': (read) => !read('treble.auto'),
  'pal.carrier': modulated,
  'pal.depth': modulated,
  'pal.bandwidth': modulated,
  'pal.sideband': (read) => read('pal.modulation') === 'ssb',
  'pal.shelf': harmonic,
  'pal.boost': harmonic,
  'pal.harmonics': harmonic,
  'pal.gains': harmonic,
  'pal.auto': harmonic,
  'pal.pitch': (read) => harmonic(read) && !read('pal.auto'),
};

/** Parametric pre-processing takes the place of the bass module. */
export function isRunning(group: string, read: Reader): boolean {
  if (group === 'bass' && read('pal.on')) return false;
  return !PARAMETERS.some(({ id }) => id === `${group}.on`) || read(`${group}.on`) === true;
}

export const isInUse = (parameter: Parameter, read: Reader): boolean =>
  isRunning(groupOf(parameter), read) && (NEEDS[parameter.id]?.(read) ?? true);
