// A preset as a PipeWire filter chain: a sink that plays through the LV2 plugin into the default output.
import { isCorrecting } from '../../dsp/correction/correction.ts';
import { packLoudspeaker } from '../../dsp/loudspeaker/profile.ts';
import { packSettings } from '../../dsp/parameters/settings.ts';
import { BOX_PORTS, CURVE_KIND_PORT, CURVE_KINDS, CURVE_PORTS, LV2_URI, portValues } from '../../plugin/lv2.ts';
import { printable } from '../../presets/error.ts';
import { settingsOf, withParameters, type Preset } from '../../presets/format.ts';

type Control = [symbol: string, value: number];

/** The ports carry one curve: the tuning if the correction plays it, or else the response. */
function curveControls(profile: Float64Array, correcting: boolean): Control[] {
  const kind = CURVE_KINDS.findLastIndex(({ flag }, index) => profile[flag] > 0 && (index === 0 || correcting));
  if (kind < 0) return [];
  const levelDb = (point: number): number => Number(profile[CURVE_KINDS[kind].levels + point].toFixed(2));
  return [
    [CURVE_KIND_PORT.symbol, kind + 1],
    ...CURVE_PORTS.map(({ symbol }, point): Control => [symbol, levelDb(point)]),
  ];
}

/** PipeWire restores no state, so the loudspeaker goes by ports. Its thread is live even without real-time priority. */
function controls(preset: Preset): Control[] {
  const settings = settingsOf(preset);
  const { loudspeaker } = settings;
  const profile = packLoudspeaker(loudspeaker);
  return [
    ...portValues(withParameters(preset, { latency: 'low' })),
    ...(loudspeaker.box ? BOX_PORTS : []).map(({ symbol, place }): Control => [symbol, profile[place]]),
    ...curveControls(profile, isCorrecting(packSettings(settings))),
    ['freewheel', 0],
  ];
}

/**
 * The chain is a process of its own, because PipeWire's systemd units set MemoryDenyWriteExecute, which the engine
 * would inherit and under which V8 cannot compile.
 */
export function toPipeWire(preset: Preset): string {
  const description = JSON.stringify(`Bantam: ${printable(preset.name)}`);
  return `# Bantam for all of a computer's sound. It needs the LV2 plugin, which \`bantam install\` puts in place.
# Save this as ~/.config/pipewire/bantam.conf, run \`pipewire -c bantam.conf\`, and choose Bantam as the output.
context.spa-libs = {
  audio.convert.* = audioconvert/libspa-audioconvert
  support.* = support/libspa-support
}
context.modules = [
  { name = libpipewire-module-rt args = { } flags = [ ifexists nofail ] }
  { name = libpipewire-module-protocol-native }
  { name = libpipewire-module-client-node }
  { name = libpipewire-module-adapter }
  { name = libpipewire-module-filter-chain
    args = {
      node.description = ${description}
      media.name = ${description}
      audio.channels = 2
      audio.position = [ FL FR ]
      filter.graph = {
        nodes = [
          { type = lv2 name = bantam plugin = "${LV2_URI.stereo}"
            control = {
${controls(preset)
  .map(([symbol, value]) => `              ${symbol} = ${value}`)
  .join('\n')}
            }
          }
        ]
        inputs = [ "bantam:in_left" "bantam:in_right" ]
        outputs = [ "bantam:out_left" "bantam:out_right" ]
      }
      # A suspended filter loses its engine, and the next sound would wait for a new one. An idle filter does not run.
      capture.props = { node.name = bantam media.class = Audio/Sink session.suspend-timeout-seconds = 0 }
      playback.props = { node.name = bantam.output node.passive = true }
    }
  }
]
`;
}
