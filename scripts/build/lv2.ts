// What the LV2 bundle says of itself in Turtle, and the header that gives its shim the same ports.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Parameter } from '../../dsp/parameters/parameter.ts';
import { fullName, PARAMETERS } from '../../dsp/parameters/table.ts';
import { rangeOf, toNumber } from '../../dsp/parameters/values.ts';
import manifest from '../../package.json' with { type: 'json' };
import { PLUGIN_NAME, VENDOR } from '../../plugin/identity.ts';
import {
  BOX_PORTS,
  CURVE_KIND_PORT,
  CURVE_KINDS,
  CURVE_LIMIT_DB,
  CURVE_PORTS,
  LV2_URI,
  portValues,
  symbolOf,
} from '../../plugin/lv2.ts';
import { AUDIO_PORTS, inPortOrder } from '../../plugin/port-order.ts';
import { encodeState } from '../../plugin/state.ts';
import { FACTORY_PRESETS, type FactoryPreset } from '../../presets/factory.ts';
import { soundParameters } from '../../presets/format.ts';
import { constants, writeHeader } from './headers.ts';

const PREFIXES = {
  atom: 'http://lv2plug.in/ns/ext/atom#',
  doap: 'http://usefulinc.com/ns/doap#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  lv2: 'http://lv2plug.in/ns/lv2core#',
  opts: 'http://lv2plug.in/ns/ext/options#',
  pg: 'http://lv2plug.in/ns/ext/port-groups#',
  pprops: 'http://lv2plug.in/ns/ext/port-props#',
  pset: 'http://lv2plug.in/ns/ext/presets#',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  state: 'http://lv2plug.in/ns/ext/state#',
  ui: 'http://lv2plug.in/ns/extensions/ui#',
  units: 'http://lv2plug.in/ns/extensions/units#',
  urid: 'http://lv2plug.in/ns/ext/urid#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
};
const UNITS: Readonly<Record<string, string>> = { Hz: 'hz', dB: 'db', ms: 'ms', '%': 'pc', '°': 'degree' };
const VARIANTS = [
  { uri: LV2_URI.stereo, name: PLUGIN_NAME, channels: ['Left', 'Right'] },
  { uri: LV2_URI.mono, name: `${PLUGIN_NAME} Mono`, channels: [''] },
];
const DIRECTIONS = ['Input', 'Output'] as const;
type Direction = (typeof DIRECTIONS)[number];
type Variant = (typeof VARIANTS)[number];
const BINARY = '<bantam.so>';

/** Predicates and their objects, both in Turtle already. What is undefined or an empty list is left out. */
type Properties = Record<string, string | number | string[] | undefined>;

const text = (words: string): string => JSON.stringify(words);
const statements = (properties: Properties): string[] =>
  Object.entries(properties)
    .map(([predicate, objects]) => [predicate, [objects ?? []].flat().join(' , ')])
    .flatMap(([predicate, objects]) => (objects ? [`${predicate} ${objects}`] : []));
const blank = (properties: Properties): string => `[ ${statements(properties).join(' ; ')} ]`;
const resource = (uri: string, properties: Properties): string =>
  `<${uri}>\n  ${statements(properties).join(' ;\n  ')} .\n`;
const named = (symbol: string, name: string): Properties => ({ 'lv2:symbol': text(symbol), 'lv2:name': text(name) });
const groupUri = (plugin: string, direction: Direction): string => `${plugin}:${direction.toLowerCase()}`;
const presetUri = (id: string): string => `urn:bantam:preset:${id}`;

function control(direction: Direction, [min, max]: number[], initial: number): Properties {
  const range = { 'lv2:minimum': min, 'lv2:maximum': max, 'lv2:default': initial };
  return { a: [`lv2:${direction}Port`, 'lv2:ControlPort'], ...range };
}

function unitOf(parameter: Parameter): string | undefined {
  if (parameter.kind !== 'number' || !parameter.unit) return undefined;
  const { unit, decimals } = parameter;
  if (unit in UNITS) return `units:${UNITS[unit]}`;
  const render = text(`%.${decimals}f ${unit}`);
  return blank({ a: 'units:Unit', 'rdfs:label': text(unit), 'units:symbol': text(unit), 'units:render': render });
}

/** It is in no group, because GStreamer takes every port that is in one for audio. */
function parameterPort(parameter: Parameter): Properties {
  const { id, kind, help, automatable } = parameter;
  const bypass = id === 'bypass';
  const initial = bypass ? 1 : toNumber(parameter, parameter.default);
  // GStreamer starts every toggled port at 0, whatever its default. So a switch that starts on is a choice.
  const toggled = kind === 'toggle' && initial === 0;
  const choices = kind === 'choice' ? parameter.choices : kind === 'toggle' && !toggled ? ['Off', 'On'] : [];
  return {
    ...control('Input', rangeOf(parameter), initial),
    ...named(symbolOf(parameter), bypass ? 'Enabled' : fullName(parameter)),
    'rdfs:comment': bypass ? undefined : text(help),
    'lv2:designation': bypass ? 'lv2:enabled' : undefined,
    'lv2:portProperty': [
      ...(toggled ? ['lv2:toggled', 'lv2:integer'] : []),
      ...(choices.length > 0 ? ['lv2:enumeration', 'lv2:integer'] : []),
      ...(kind === 'number' && parameter.skew === 'log' ? ['pprops:logarithmic'] : []),
      ...(automatable ? [] : ['pprops:notAutomatic']),
    ],
    'lv2:scalePoint': choices.map((choice, index) => blank({ 'rdfs:label': text(choice), 'rdf:value': index })),
    'units:unit': unitOf(parameter),
  };
}

const HIDDEN = { 'lv2:portProperty': ['pprops:notOnGUI', 'pprops:notAutomatic', 'lv2:connectionOptional'] };

const PARAMETER_PORTS = PARAMETERS.map(parameterPort);
const hiddenPort = ({ symbol, name }: { symbol: string; name: string }, range: number[]): Properties => ({
  ...control('Input', range, 0),
  ...named(symbol, name),
  ...HIDDEN,
});
const PROFILE_PORTS = {
  box: BOX_PORTS.map((port) => hiddenPort(port, [0, port.max])),
  curveKind: hiddenPort(CURVE_KIND_PORT, [0, CURVE_KINDS.length]),
  curve: CURVE_PORTS.map((port) => hiddenPort(port, [-CURVE_LIMIT_DB, CURVE_LIMIT_DB])),
};
const FREEWHEEL_PORT = {
  // A host that knows this port writes 0 or 1, so the default tells the shim of one that does not.
  ...control('Input', [0, 1], 0.5),
  ...named('freewheel', 'Freewheel'),
  ...HIDDEN,
  'lv2:designation': 'lv2:freeWheeling',
};
const LATENCY_PORT = {
  ...control('Output', [0, 38400], 0),
  ...named('latency_frames', 'Reported Latency'),
  'lv2:designation': 'lv2:latency',
  'lv2:portProperty': ['lv2:reportsLatency', 'lv2:integer', 'pprops:notOnGUI'],
  'units:unit': 'units:frame',
};
const NOTICE_PORT = {
  a: ['lv2:OutputPort', 'atom:AtomPort'],
  ...named('notices', 'Notices'),
  'atom:bufferType': 'atom:Sequence',
  'lv2:portProperty': 'lv2:connectionOptional',
};

/** A plugin's ports by index, and those of them that carry audio. */
function portsOf({ uri, channels }: Variant): { ports: Properties[]; audio: Properties[] } {
  const audio = DIRECTIONS.flatMap((direction) =>
    channels.map((channel): Properties => {
      const label = `${direction.replace('put', '')} ${channel}`.trim();
      return {
        a: [`lv2:${direction}Port`, 'lv2:AudioPort'],
        ...named(label.toLowerCase().replace(' ', '_'), label),
        'pg:group': `<${groupUri(uri, direction)}>`,
        'lv2:designation': `pg:${channel.toLowerCase() || 'center'}`,
      };
    }),
  );
  const all: Properties[] = [
    ...PARAMETER_PORTS,
    ...Object.values(PROFILE_PORTS).flat(),
    FREEWHEEL_PORT,
    LATENCY_PORT,
    NOTICE_PORT,
    ...audio,
  ];
  const symbol = (port: Properties): string =>
    audio.includes(port) ? AUDIO_PORTS : (JSON.parse(String(port['lv2:symbol'])) as string);
  return { ports: inPortOrder(all, symbol), audio };
}

const audioGroups = ({ uri, channels }: Variant): string[] =>
  DIRECTIONS.map((direction) =>
    resource(groupUri(uri, direction), {
      a: [`pg:${direction}Group`, channels.length === 1 ? 'pg:MonoGroup' : 'pg:StereoGroup'],
      ...named(direction.toLowerCase(), direction),
      'rdfs:label': text(direction),
    }),
  );

function plugin(variant: Variant): string {
  const { uri, name } = variant;
  const { ports } = portsOf(variant);
  const maintainer = blank({ a: 'foaf:Person', 'foaf:name': text(VENDOR) });
  const [major, minor, patch] = manifest.version.split('.').map((part) => parseInt(part));
  return resource(uri, {
    a: ['lv2:Plugin', 'lv2:SpectralPlugin'],
    'doap:name': text(name),
    'doap:license': '<https://spdx.org/licenses/MIT>',
    'lv2:project': blank({ a: 'doap:Project', 'doap:name': text(PLUGIN_NAME), 'doap:maintainer': maintainer }),
    'rdfs:comment': text('Makes small loudspeakers sound large.'),
    // LV2 has no major version, and takes an odd number or a minor version of 0 for a development build.
    'lv2:minorVersion': 2 * (100 * major + minor),
    'lv2:microVersion': 2 * patch,
    'lv2:optionalFeature': 'urid:map',
    'lv2:extensionData': 'state:interface',
    'pg:mainInput': `<${groupUri(uri, 'Input')}>`,
    'pg:mainOutput': `<${groupUri(uri, 'Output')}>`,
    'ui:ui': `<${LV2_URI.editor}>`,
    'lv2:port': ports.map((port, index) => `\n    ${blank({ ...port, 'lv2:index': index })}`),
  });
}

/** The ports give a preset its parameters, and the state its name and loudspeaker. */
function presetBody({ id, preset }: FactoryPreset): string {
  const state = Buffer.from(encodeState({ parameters: soundParameters(preset.parameters), preset }));
  return resource(presetUri(id), {
    a: 'pset:Preset',
    'lv2:appliesTo': VARIANTS.map(({ uri }) => `<${uri}>`),
    'rdfs:comment': preset.notes && text(preset.notes),
    'lv2:port': portValues(preset).map(
      ([symbol, value]) =>
        `\n    ${blank({ 'lv2:symbol': text(symbol), 'pset:value': Number.isInteger(value) ? value.toFixed(1) : value })}`,
    ),
    'state:state': blank({ [`<${LV2_URI.state}>`]: `"${state.toString('base64')}"^^xsd:base64Binary` }),
  });
}

function contents(): string[] {
  return [
    ...VARIANTS.map(({ uri }) =>
      resource(uri, { a: 'lv2:Plugin', 'lv2:binary': BINARY, 'rdfs:seeAlso': '<bantam.ttl>' }),
    ),
    resource(LV2_URI.state, { a: 'rdf:Property', 'rdfs:label': text("Bantam's state") }),
    resource(LV2_URI.editor, {
      a: 'ui:X11UI',
      'lv2:binary': BINARY,
      'lv2:requiredFeature': ['<http://lv2plug.in/ns/ext/instance-access>', 'ui:idleInterface'],
      'lv2:optionalFeature': ['ui:parent', 'ui:resize', 'ui:touch', 'opts:options', 'urid:map'],
      'lv2:extensionData': ['ui:idleInterface', 'ui:resize', 'opts:interface'],
      'opts:supportedOption': 'ui:scaleFactor',
    }),
    ...FACTORY_PRESETS.map(({ id, preset }) =>
      resource(presetUri(id), {
        a: 'pset:Preset',
        'lv2:appliesTo': VARIANTS.map(({ uri }) => `<${uri}>`),
        'rdfs:label': text(preset.name),
        'rdfs:seeAlso': '<presets.ttl>',
      }),
    ),
  ];
}

/** The shim's `Ports`: the indices that a plugin's ports have. */
function portIndices(variant: Variant): (number | number[])[] {
  const { ports, audio } = portsOf(variant);
  const indexOf = (port: Properties): number => ports.indexOf(port);
  const single = [PROFILE_PORTS.curveKind, FREEWHEEL_PORT, LATENCY_PORT, NOTICE_PORT, audio[0]].map(indexOf);
  return [
    ...[PARAMETER_PORTS, PROFILE_PORTS.box, PROFILE_PORTS.curve].map((list) => list.map(indexOf)),
    ...single,
    ports.length,
  ];
}

export function generateLv2Header(): void {
  const [kStereoPorts, kMonoPorts] = VARIANTS.map(portIndices);
  const { stereo, mono, editor, state, held } = LV2_URI;
  writeHeader('lv2', '<cstdint>', [
    ...constants('const char*', { kStereoUri: stereo, kMonoUri: mono, kEditorUri: editor }),
    ...constants('const char*', { kStateUri: state, kHeldUri: held }),
    'struct Ports {',
    `  uint32_t parameters[${PARAMETER_PORTS.length}], box[${BOX_PORTS.length}], curve[${CURVE_PORTS.length}];`,
    '  uint32_t curveKind, freewheel, latency, notices, firstAudio, count;',
    '};',
    ...constants('Ports', { kStereoPorts, kMonoPorts }),
    ...constants('uint32_t', {
      'kBoxPlaces[]': BOX_PORTS.map(({ place }) => place),
      'kCurveFlagPlaces[]': CURVE_KINDS.map(({ flag }) => flag),
      'kCurveLevelPlaces[]': CURVE_KINDS.map(({ levels }) => levels),
    }),
    ...constants('double', { 'kBoxMaxima[]': BOX_PORTS.map(({ max }) => max), kCurveLimitDb: CURVE_LIMIT_DB }),
  ]);
}

export function describeLv2(bundle: string): void {
  const files = {
    'manifest.ttl': contents(),
    'bantam.ttl': [...VARIANTS.flatMap(audioGroups), ...VARIANTS.map(plugin)],
    'presets.ttl': FACTORY_PRESETS.map(presetBody),
  };
  const prefixes = Object.entries(PREFIXES).map(([prefix, uri]) => `@prefix ${prefix}: <${uri}> .`);
  mkdirSync(bundle, { recursive: true });
  for (const [name, parts] of Object.entries(files))
    writeFileSync(join(bundle, name), [...prefixes, '', ...parts].join('\n'));
}
