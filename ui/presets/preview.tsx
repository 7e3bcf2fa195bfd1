import type { VNode } from 'preact';
import { GROUP_NAMES } from '../../dsp/parameters/table.ts';
import { settingsOf, type Preset } from '../../presets/format.ts';
import { Backdrop } from '../picture/backdrop.tsx';
import { usePlot } from '../picture/plot.ts';
import { hzText } from '../text.ts';

/** A preset's cutoff, and the modules that it switches on. */
export function Chips({ preset, withCutoff = true }: { preset: Preset; withCutoff?: boolean }): VNode {
  const { parameters } = settingsOf(preset);
  const basis = preset.loudspeaker?.cutoff?.basis;
  const modules = Object.keys(GROUP_NAMES).filter((group) => parameters[`${group}.on`]);
  return (
    <ul class="chips">
      {withCutoff && (
        <li class="speaker">
          Cutoff {hzText(Number(parameters['speaker.cutoff']))}
          {basis && `, ${basis}`}
        </li>
      )}
      {modules.map((group) => (
        <li class={group}>{GROUP_NAMES[group]}</li>
      ))}
    </ul>
  );
}

/** A preset's loudspeaker and tuning, and the modules that it switches on. */
export function Preview({ preset }: { preset: Preset }): VNode {
  const { correction, response, thieleSmall, cutoff: origin } = preset.loudspeaker ?? {};
  // The default cutoff says nothing of the loudspeaker that a tuning is for.
  const tuningAlone = correction && !(response ?? thieleSmall ?? origin);
  const [area, plot] = usePlot({ topHz: 24000, topDb: correction ? 24 : 18, bottomDb: tuningAlone ? -24 : -48 });
  const settings = settingsOf(preset);
  const cutoff = hzText(Number(settings.parameters['speaker.cutoff']));
  const shown = [
    !tuningAlone && `The loudspeaker's response, with its cutoff at ${cutoff}.`,
    correction && 'The tuning.',
  ];
  return (
    <>
      <div ref={area} class={tuningAlone ? 'plot preview tuning-alone' : 'plot preview'}>
        {plot.width > 0 && (
          <svg role="img" aria-label={shown.filter(Boolean).join(' ')}>
            <Backdrop plot={plot} settings={settings} />
            {correction && (
              <svg width={plot.width} height={plot.height}>
                <path
                  class="tuning"
                  d={`M${correction.points.map(([hz, db]) => `${plot.x(hz).toFixed(1)} ${plot.y(db).toFixed(1)}`).join('L')}`}
                />
              </svg>
            )}
          </svg>
        )}
      </div>
      <Chips preset={preset} withCutoff={!tuningAlone} />
    </>
  );
}
