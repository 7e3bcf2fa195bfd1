// Where each parameter of the table goes. A new one needs no entry here: its group and `prominent` place it.
import {
  findParameter,
  groupOf,
  PARAMETERS,
  type GroupId,
  type KnownParameter,
  type ParameterId,
  type ValueOf,
} from '../../dsp/parameters/table.ts';

const MODULE_PANELS = ['speaker', 'correction', 'bass', 'treble', 'widen', 'pal'] as const satisfies GroupId[];
export type PanelId = (typeof MODULE_PANELS)[number] | 'output';

/** These have places of their own, above the picture. */
const AT_TOP: readonly ParameterId[] = ['bypass', 'latency', 'audition.speaker', 'audition.compare'];

/** Switches that play something other than the result. */
const LISTEN_IDS: readonly ParameterId[] = ['bass.listen', 'treble.listen', 'pal.preview'];

/** These modules' switches go in the drawer, beside their other controls. */
const FOLDED_SWITCHES: readonly ParameterId[] = ['leveller.on'];

export interface PanelLayout {
  readonly power?: KnownParameter;
  readonly listen?: KnownParameter;
  readonly main: readonly KnownParameter[];
  readonly folded: readonly KnownParameter[];
}

/** The output's panel takes every group that has none of its own. */
function panelOf(parameter: KnownParameter): PanelId {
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
  const isMain = ({ prominent, id }: KnownParameter): boolean =>
    prominent || (id.endsWith('.on') && !FOLDED_SWITCHES.includes(id));
  return { power, listen, main: rest.filter(isMain), folded: rest.filter((parameter) => !isMain(parameter)) };
}

type Reader = <Id extends ParameterId>(id: Id) => ValueOf<Id>;

const canAdapt = (read: Reader): boolean =>
  read('bass.generator') === 'clean' || (read('bass.generator') !== 'boost' && read('bass.design') !== 'paper');
export const isAdaptive = (read: Reader): boolean => canAdapt(read) && read('bass.level') === 'adaptive';
const harmonic = (read: Reader): boolean => read('pal.bass') === 'harmonic';
const modulated = (read: Reader): boolean => read('pal.modulation') !== 'none' || read('pal.preview') === true;

/** What a parameter needs, besides its module being on, to have any effect. */
const NEEDS: { readonly [Id in ParameterId]?: (read: Reader) => boolean } = {
  'bass.level': canAdapt,
  'bass.match': (read) => !isAdaptive(read),
  'bass.playback': (read) => !isAdaptive(read) && read('bass.match') !== 0,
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

/** Parametric pre-processing takes the place of the bass module and the correction. */
export function isRunning(group: string, read: Reader): boolean {
  if ((group === 'bass' || group === 'correction') && read('pal.on')) return false;
  const power = findParameter(`${group}.on`);
  return !power || read(power.id) === true;
}

export const isInUse = (parameter: KnownParameter, read: Reader): boolean =>
  isRunning(groupOf(parameter), read) && (NEEDS[parameter.id]?.(read) ?? true);
