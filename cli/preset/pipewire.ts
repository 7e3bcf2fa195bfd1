// A preset as a PipeWire filter chain: a sink that plays through the LV2 plugin into the default output.
import { packLoudspeaker } from '../../dsp/loudspeaker/profile.ts';
import { BOX_PORTS, LV2_URI, portValues } from '../../plugin/lv2.ts';
import { printable } from '../../presets/error.ts';
import { settingsOf, withParameters, type Preset } from '../../presets/format.ts';
import { printWarning } from '../terminal.ts';

/** PipeWire restores no state, so the box goes by ports. Its thread is live even where it has no real-time priority. */
function controls(preset: Preset): [string, number][] {
  const { loudspeaker } = settingsOf(preset);
  const profile = packLoudspeaker(loudspeaker);
  return [
    ...portValues(withParameters(preset, { latency: 'low' })),
    ...(loudspeaker.box ? BOX_PORTS : []).map(({ symbol, place }): [string, number] => [symbol, profile[place]]),
    ['freewheel', 0],
  ];
}

/**
 * The chain is a process of its own, because PipeWire's systemd units set MemoryDenyWriteExecute, which the engine
 * would inherit and under which V8 cannot compile.
 */
export function toPipeWire(preset: Preset): string {
  const { parameters, loudspeaker } = settingsOf(preset);
  if (parameters['pal.on'] && loudspeaker.response)
    printWarning("PipeWire cannot pass on the emitter's measured response, so its model stands in");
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
