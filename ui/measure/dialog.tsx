import { X } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { sweepFile } from '../../presets/sweep/file.ts';
import { Dialog } from '../controls/dialog.tsx';
import { usePresets } from '../presets/desk.ts';
import { Fault } from '../presets/fault.tsx';
import { download, pickFile } from '../presets/transfer.ts';
import { CalibrationField, CutoffField } from './fields.tsx';
import { Findings, LoadButtons } from './findings.tsx';
import type { Measurement } from './measurement.ts';
import { Recordings } from './recordings.ts';

const Hint = ({ inStudio }: { inStudio: boolean }): VNode => (
  <>
    {!inStudio && (
      <>
        <h3>This computer</h3>
        <p>
          Run <code>bantam studio</code> in a terminal, and press Measure there. It plays and records the sweeps for
          you. The preset that you save then appears here, under My presets.
        </p>
        <h3>Any other device</h3>
      </>
    )}
    <ol class="advice">
      <li>Save the sweep, and copy it to the device. Turn off its sound effects, and set your usual volume.</li>
      <li>Put a microphone or a phone 30 to 50 cm from it, with automatic gain and noise suppression off.</li>
      <li>Start recording, and play the whole file. The third of its four sweeps is loud: protect your ears.</li>
      <li>Drop the recording on this window. Several from different places are averaged.</li>
    </ol>
  </>
);

const Takes = ({ measurement: { takes } }: { measurement: Measurement }): VNode => (
  <ul class="chips takes" aria-label="Recordings">
    {takes.value.map((take) => (
      <li>
        <bdi>{take.name}</bdi>
        <button
          aria-label={`Remove ${take.name}`}
          onClick={() => (takes.value = takes.value.filter((other) => other !== take))}
        >
          <X />
        </button>
      </li>
    ))}
  </ul>
);

export interface MeasureProps {
  files: readonly File[];
  onClose(): void;
}

/** Says how to measure a device, and makes a preset from its recordings. */
export function MeasureDialog({ files, onClose }: MeasureProps): VNode {
  const desk = usePresets();
  const [recordings] = useState(() => new Recordings());
  useEffect(() => recordings.add(files), [files]);
  const { measurement, reading, refusals } = recordings;
  const measured = measurement.takes.value.length > 0;
  return (
    <Dialog title="Measure a device" class="measure" onClose={onClose}>
      <div class="dialog-body">
        {measured ? <Takes measurement={measurement} /> : <Hint inStudio={desk.guide !== undefined} />}
        <Findings measurement={measurement} />
        <div class="pair">
          <CalibrationField measurement={measurement} />
          {measured && <CutoffField measurement={measurement} />}
        </div>
        <Fault text={refusals.value.join('\n')} />
        <div class="buttons">
          <button class="button" onClick={() => download('Bantam sweep', '.wav', sweepFile())}>
            Save the sweep…
          </button>
          <button class="button" onClick={() => pickFile((file) => desk.measure(file))}>
            Add a recording…
          </button>
          <bdi class="spacer" role="status">
            {reading.value && `Reading ${reading.value}…`}
          </bdi>
          <LoadButtons measurement={measurement} onClose={onClose} />
        </div>
      </div>
    </Dialog>
  );
}
