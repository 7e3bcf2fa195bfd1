// What a measurement found, and the buttons that take its preset.
import type { VNode } from 'preact';
import { settingsOf, type Preset } from '../../presets/format.ts';
import type { Point } from '../../presets/measurement/curve.ts';
import type { Outcome } from '../../presets/sweep/checks.ts';
import { Backdrop } from '../picture/backdrop.tsx';
import { usePlot } from '../picture/plot.ts';
import { usePresets } from '../presets/desk.ts';
import { Fault } from '../presets/fault.tsx';
import { Notes } from '../presets/notes.tsx';
import { Chips } from '../presets/preview.tsx';
import { hzText } from '../text.ts';
import type { Measurement } from './measurement.ts';

function Chart({ preset, through }: { preset: Preset; through?: readonly Point[] }): VNode {
  const [area, plot] = usePlot({ topHz: 24000, topDb: 18, bottomDb: -36 });
  const limits = preset.loudspeaker?.drive?.points ?? [];
  const reached = (at: number): boolean => limits[at]?.[1] < 0;
  const place = ([hz, db]: Point): string => `${plot.x(hz).toFixed(1)} ${plot.y(db).toFixed(1)}`;
  const limitPath = limits.map((point, at) => (at && (reached(at) || reached(at - 1)) ? 'L' : 'M') + place(point));
  return (
    <>
      <ul class="legend">
        <li class="key-response">Measured</li>
        {through && <li class="key-output">Measured through the preset</li>}
        {limits.some((_, at) => reached(at)) && <li class="key-harmonics">Drive limit, in dBFS</li>}
      </ul>
      <div ref={area} class="plot preview">
        {plot.width > 0 && (
          <svg role="img" aria-label="The measured response">
            <Backdrop plot={plot} settings={settingsOf(preset)} />
            <svg width={plot.width} height={plot.height}>
              <path class="drive-limit" d={limitPath.join('')} />
              {through && <path class="through" d={`M${through.map(place).join('L')}`} />}
            </svg>
          </svg>
        )}
      </div>
    </>
  );
}

export function Findings({ measurement, outcome }: { measurement: Measurement; outcome?: Outcome }): VNode | undefined {
  const result = measurement.result.value;
  if (typeof result !== 'object') return <Fault text={result ?? ''} />;
  return (
    <>
      <Chart preset={result.preset} through={outcome?.curve} />
      <Chips preset={result.preset} />
      {outcome && (
        <p class="outcome" role="status">
          From {outcome.judgedHz.map(hzText).join(' to ')}, the response was {outcome.beforeDb.toFixed(1)} dB RMS from
          flat. Through the preset it is {outcome.afterDb.toFixed(1)} dB.
        </p>
      )}
      {result.preset.loudspeaker?.drive && (
        <p>Protection and bass extension follow the drive limits, which hold only at this volume.</p>
      )}
      <Notes derived={result} />
    </>
  );
}

export function LoadButtons({ measurement, onClose }: { measurement: Measurement; onClose(): void }): VNode {
  const desk = usePresets();
  const preset = measurement.derived?.preset;

  function load(thenSave: boolean): void {
    if (!preset) return;
    desk.load(preset);
    onClose();
    if (thenSave) desk.dialog.value = { kind: 'save', preset };
  }

  return (
    <>
      <button class="button" disabled={!preset} onClick={() => load(true)}>
        Load and save…
      </button>
      <button class="button primary" disabled={!preset} onClick={() => load(false)}>
        Load
      </button>
    </>
  );
}
