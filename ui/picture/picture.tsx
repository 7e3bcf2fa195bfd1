import { useComputed } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { loudspeakerResponse } from '../../dsp/loudspeaker/response.ts';
import { Control } from '../controls/control.tsx';
import { tip } from '../controls/tooltip.tsx';
import { useEditor } from '../model/editor.ts';
import { parameterFor } from '../model/values.ts';
import { isRunning } from '../panels/layout.ts';
import { Listening, whatIsHeard } from '../shell/listening.tsx';
import { WarningCount } from '../shell/notices.tsx';
import { hzText, noteText } from '../text.ts';
import { Backdrop } from './backdrop.tsx';
import { CorrectionCurves } from './correction.tsx';
import { Handle } from './handle.tsx';
import { usePlot, type Plot } from './plot.ts';
import { Spectra } from './spectra.tsx';

const LEVELS = { topDb: 18, bottomDb: -84 };
const AUDIO_TOP_HZ = 24000;
const ULTRASOUND_TOP_HZ = 99000;
/** The treble's handle lies clear of the loudspeaker's curve. */
const EDGE_HANDLE_DB = -14;

const LEGEND = [
  ['input', 'Input', 'The signal that comes in.'],
  ['output', 'Output', 'The signal that goes out.'],
  ['harmonics', 'Harmonics', 'What is added to stand for the bass, before the output gain.'],
  [
    'response',
    'Loudspeaker',
    "The loudspeaker's response, with its pass band at 0 dB. The red region is under its cutoff.",
  ],
];

const CORRECTION_LEGEND = [
  ['correction', 'Correction', 'The gain that the correction applies at present.'],
  ['result', 'Result', "The loudspeaker's response with that correction."],
];

const Legend = ({ correcting }: { correcting: boolean }): VNode => (
  <ul class="legend">
    {[...LEGEND, ...(correcting ? CORRECTION_LEGEND : [])].map(([kind, name, text]) => (
      <li class={`key-${kind}`} {...tip({ text })}>
        {name}
      </li>
    ))}
  </ul>
);

function Cutoff({ plot }: { plot: Plot }): VNode {
  const { values, settings } = useEditor();
  const hz = values.get('speaker.cutoff');
  return (
    <Handle
      id="speaker.cutoff"
      class="speaker"
      plot={plot}
      hz={hz}
      levelDb={Math.max(-60, Math.min(6, loudspeakerResponse(settings.value)(hz)))}
      caption={`Cutoff ${hzText(hz)}`}
      help={parameterFor('speaker.cutoff').help}
    />
  );
}

/** The edge in use, with the octave that is added above it. */
function Edge({ plot }: { plot: Plot }): VNode {
  const { values, frames } = useEditor();
  const foundHz = useComputed(() => Math.round(frames.slow.value?.readouts.trebleEdgeHz ?? 0)).value;
  const on = values.get('treble.on') === 1;
  const auto = on && values.get('treble.auto') === 1;
  const hz = auto && foundHz ? foundHz : values.get('treble.edge');
  const adding = on && (!auto || foundHz > 0);
  const caption = !on ? 'Treble off' : adding ? `${auto ? 'Found' : 'Edge'} ${hzText(hz)}` : 'No edge found';
  const left = Math.floor(plot.x(hz));
  return (
    <>
      {adding && (
        <div
          class="new-band"
          style={{
            left: `${left}px`,
            height: `${plot.height}px`,
            width: `${Math.min(plot.width, plot.x(2 * hz)) - left}px`,
          }}
        />
      )}
      <Handle
        id="treble.edge"
        class={adding ? 'treble' : 'treble idle'}
        plot={plot}
        hz={hz}
        levelDb={EDGE_HANDLE_DB}
        caption={caption}
        help="Where the source ends. Moving it while Treble is on turns Auto off."
        prepare={() => on && values.move('treble.auto', 0)}
      />
    </>
  );
}

/** Names the frequency under the pointer. */
function Cursor({ plot }: { plot: Plot }): VNode {
  const [x, setX] = useState<number | undefined>(undefined);
  return (
    <div
      class="cursor"
      style={{ width: `${plot.width}px` }}
      onPointerMove={({ offsetX }) => setX(offsetX)}
      onPointerLeave={() => setX(undefined)}
    >
      {x !== undefined && (
        <span style={{ left: `clamp(4rem, ${x}px, 100% - 4rem)` }}>
          {hzText(plot.hzAt(x))} · {noteText(plot.hzAt(x))}
        </span>
      )}
    </div>
  );
}

/** The children float over the foot of the picture. */
export function Picture({ children }: { children: ComponentChildren }): VNode {
  const editor = useEditor();
  const { settings, status, ultrasound } = editor;
  const correcting = isRunning('correction', (id) => editor.values.plainOf(id));
  const heard = whatIsHeard(editor);
  const { rateHz, channels } = status.value.format;
  const [area, plot] = usePlot({ ...LEVELS, topHz: ultrasound.value ? ULTRASOUND_TOP_HZ : AUDIO_TOP_HZ });
  return (
    <section class={heard ? 'picture altered' : 'picture'} aria-label="Spectrum">
      <div class="picture-head">
        {heard ? <Listening text={heard} /> : <Legend correcting={correcting} />}
        <WarningCount />
        {!heard && <span class="label format">{`${rateHz / 1000} kHz ${channels === 1 ? 'mono' : 'stereo'}`}</span>}
        <Control parameter={parameterFor('latency')} />
      </div>
      <div ref={area} class="plot">
        {plot.width > 0 && (
          <>
            <svg aria-hidden="true">
              <Backdrop plot={plot} settings={settings.value} />
            </svg>
            <Spectra plot={plot} />
            {correcting && <CorrectionCurves plot={plot} />}
            <Cursor plot={plot} />
            <Cutoff plot={plot} />
            <Edge plot={plot} />
          </>
        )}
      </div>
      <div class="overlay">{children}</div>
    </section>
  );
}
