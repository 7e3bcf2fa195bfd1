import type { VNode } from 'preact';
import { GROUP_NAMES } from '../../dsp/parameters/table.ts';
import { settingsOf, type Preset } from '../../presets/format.ts';
import { Backdrop } from '../picture/backdrop.tsx';
import { usePlot } from '../picture/plot.ts';
import { hzText } from '../text.ts';

/** A preset's loudspeaker, and the modules that it switches on. */
export function Preview({ preset }: { preset: Preset }): VNode {
  const [area, plot] = usePlot({ topHz: 24000, topDb: 18, bottomDb: -48 });
  const settings = settingsOf(preset);
  const cutoff = hzText(Number(settings.parameters['speaker.cutoff']));
  const basis = preset.loudspeaker?.cutoff?.basis;
  const modules = Object.keys(GROUP_NAMES).filter((group) => settings.parameters[`${group}.on`]);
  return (
    <>
      <div ref={area} class="plot preview">
        {plot.width > 0 && (
          <svg role="img" aria-label={`The loudspeaker's response, with its cutoff at ${cutoff}`}>
            <Backdrop plot={plot} settings={settings} />
          </svg>
        )}
      </div>
      <ul class="chips">
        <li class="speaker">
          Cutoff {cutoff}
          {basis && `, ${basis}`}
        </li>
        {modules.map((group) => (
          <li class={group}>{GROUP_NAMES[group]}</li>
        ))}
      </ul>
    </>
  );
}
