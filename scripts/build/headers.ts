// The C++ side's view of what TypeScript declares: the parameter table, the plugin's identity and the exchange.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { MAX_RATE_HZ, MIN_RATE_HZ } from '../../dsp/chain/chain.ts';
import { LATENCY_MS, TAIL_MS } from '../../dsp/chain/latency.ts';
import type { Parameter } from '../../dsp/parameters/parameter.ts';
import { packSettings, SLOT_COUNT, VERSION_1_PARAMETERS } from '../../dsp/parameters/settings.ts';
import { choiceOf, fullName, GROUP_NAMES, groupOf, PARAMETERS } from '../../dsp/parameters/table.ts';
import { rangeOf } from '../../dsp/parameters/values.ts';
import * as exchange from '../../plugin/audio/exchange.ts';
import { EDITOR_SIZE } from '../../plugin/editor/instance.ts';
import { hostIdOf, PLUGIN_NAME, VENDOR, VST3_CATEGORIES, VST3_CLASS_ID } from '../../plugin/identity.ts';
import { symbolOf } from '../../plugin/lv2.ts';
import { NODE_FLAGS } from '../../plugin/node-flags.ts';
import { inPortOrder } from '../../plugin/port-order.ts';
import { STATE_MAGIC, STATE_VERSION } from '../../plugin/state.ts';
import { MAX_AUDIO_BYTES } from '../../presets/import/audio.ts';
import { FORMAT_VERSION } from '../../presets/schema.ts';
import { ZOOMS } from '../../protocol/zoom.ts';
import { inRoot } from './paths.ts';

type Value = string | number | boolean | readonly Value[];

const literal = (value: Value): string =>
  typeof value === 'object' ? `{${value.map(literal).join(', ')}}` : JSON.stringify(value);

export const constants = (type: string, values: Record<string, Value>): string[] =>
  Object.entries(values).map(([name, value]) => `inline constexpr ${type} ${name} = ${literal(value)};`);

function describe(parameter: Parameter, slot: number): string {
  const { id, name, kind, role, automatable } = parameter;
  const group = groupOf(parameter);
  const isUnique = PARAMETERS.every((other) => other === parameter || other.name !== name);
  const names = [
    id,
    hostIdOf(id),
    fullName(parameter),
    isUnique ? name : fullName(parameter),
    group ? hostIdOf(group) : 0,
  ];
  const scale = kind === 'number' ? [parameter.unit, parameter.skew === 'log', parameter.decimals] : ['', false, 0];
  const fields = [
    ...names.map(literal),
    `Kind::${kind}, Role::${role}`,
    ...[automatable, ...rangeOf(parameter), ...scale].map(literal),
    kind === 'choice' ? `kChoices${slot}` : '{}',
  ];
  return `    {${fields.join(', ')}},`;
}

function checkHostIds(ids: string[]): void {
  // VST3 keeps 0 for the root unit.
  const owners = new Map([[0, 'the root']]);
  for (const id of ids) {
    const owner = owners.get(hostIdOf(id));
    if (owner) throw new Error(`${id} would have the same host id as ${owner}: give it another name`);
    owners.set(hostIdOf(id), id);
  }
}

function table(): string[] {
  const groups = [...new Set(PARAMETERS.map(groupOf))].filter(Boolean);
  checkHostIds([...groups, ...PARAMETERS.map(({ id }) => id)]);
  const { version } = JSON.parse(readFileSync(inRoot('package.json'), 'utf8')) as { version: string };
  const latencies = (['full', 'low'] as const).toSorted((a, b) => choiceOf('latency', a) - choiceOf('latency', b));
  return [
    ...constants('std::string_view', {
      kPluginName: PLUGIN_NAME,
      kVendor: VENDOR,
      kVersion: version,
      kVst3Categories: VST3_CATEGORIES,
      kStateMagic: STATE_MAGIC,
      kFingerprint: exchange.fingerprint(),
      'kNodeFlags[]': NODE_FLAGS,
    }),
    ...constants('uint32_t', {
      'kVst3ClassId[]': [0, 8, 16, 24].map((at) => parseInt(VST3_CLASS_ID.slice(at, at + 8), 16)),
      kStateVersion: STATE_VERSION,
      kPresetVersion: FORMAT_VERSION,
      kParameterCount: PARAMETERS.length,
      'kSlotsInHostOrder[]': inPortOrder(PARAMETERS, symbolOf).map((parameter) => PARAMETERS.indexOf(parameter)),
      kSlotCount: SLOT_COUNT,
      kMaxDroppedBytes: MAX_AUDIO_BYTES,
    }),
    ...constants('double', {
      kMinRateHz: MIN_RATE_HZ,
      kMaxRateHz: MAX_RATE_HZ,
      kMinZoom: Math.min(...ZOOMS),
      kMaxZoom: Math.max(...ZOOMS),
      kTailMs: TAIL_MS,
      'kLatencyMs[]': latencies.map((name) => LATENCY_MS[name]),
      'kDefaults[]': [...packSettings({})],
      'kVersion1Defaults[]': [...packSettings({ parameters: VERSION_1_PARAMETERS }).subarray(0, PARAMETERS.length)],
    }),
    ...constants('Size', {
      kSmallestEditor: [EDITOR_SIZE.smallest.width, EDITOR_SIZE.smallest.height],
      kDefaultEditor: [EDITOR_SIZE.default.width, EDITOR_SIZE.default.height],
    }),
    ...constants('Group', { 'kGroups[]': groups.map((group) => [hostIdOf(group), GROUP_NAMES[group]]) }),
    ...PARAMETERS.flatMap((parameter, slot) =>
      parameter.kind === 'choice' ? constants('std::string_view', { [`kChoices${slot}[]`]: parameter.choices }) : [],
    ),
    'inline constexpr Parameter kParameters[] = {',
    ...PARAMETERS.map(describe),
    '};',
  ];
}

function exchangeStruct(): string[] {
  const { CHUNK_FRAMES, COMMAND, FIELDS, MAX_CHANGES, MAX_CHANNELS } = exchange;
  const commands = Object.entries(COMMAND).map(([name, code]) => `${name} = ${code}`);
  return [
    ...constants('uint32_t', { kChunkFrames: CHUNK_FRAMES, kMaxChannels: MAX_CHANNELS, kMaxChanges: MAX_CHANGES }),
    `enum class Command : int32_t { ${commands.join(', ')} };`,
    'struct Exchange {',
    ...Object.entries(FIELDS).map(
      ([name, [Type, length]]) =>
        `  ${Type === Float64Array ? 'double' : 'int32_t'} ${name}${length > 1 ? `[${length}]` : ''};`,
    ),
    '};',
  ];
}

/** A header that has not changed is left alone, so that nothing is compiled again. */
export function writeHeader(name: string, include: string, lines: string[]): void {
  const file = inRoot('build/generated', `${name}.generated.h`);
  const opening = ['// Generated by scripts/build/headers.ts.', '#pragma once', `#include ${include}`];
  const text = [...opening, 'namespace bantam {', ...lines, '}', ''].join('\n');
  if (!existsSync(file) || readFileSync(file, 'utf8') !== text) writeFileSync(file, text);
}

export function generateHeaders(): void {
  mkdirSync(inRoot('build/generated'), { recursive: true });
  writeHeader('table', '"core/declarations.h"', table());
  writeHeader('exchange', '<cstdint>', exchangeStruct());
}
