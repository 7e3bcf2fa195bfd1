import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { exportWarnings, fixedPartOf, USUAL_RATE_HZ, type FixedPart } from '../../presets/export/fixed-part.ts';
import { FILTER_FORMATS } from '../../presets/export/formats.ts';
import type { Preset } from '../../presets/format.ts';
import { Dialog } from '../controls/dialog.tsx';
import { figureText, messageOf } from '../text.ts';
import { Fault, useFault } from './fault.tsx';
import { Picker, type Options } from './picker.tsx';
import { download } from './transfer.ts';

const FORMATS: Options = FILTER_FORMATS.map(({ name, title }) => [name, title]);
const RATES: Options = [16000, 32000, 44100, 48000, 88200, 96000, 192000].map((hz) => [String(hz), `${hz / 1000} kHz`]);

/** The filters, or why there are none. */
function design(preset: Preset, rateHz: number): FixedPart | string {
  try {
    return fixedPartOf(preset, rateHz);
  } catch (error) {
    return messageOf(error);
  }
}

export function ExportCorrection({ preset, onClose }: { preset: Preset; onClose(): void }): VNode {
  const [fault, attempt] = useFault();
  const [format, setFormat] = useState(FILTER_FORMATS[0]);
  const [rateHz, setRateHz] = useState(USUAL_RATE_HZ);
  const part = useMemo(() => design(preset, rateHz), [preset, rateHz]);

  async function save(): Promise<void> {
    download(`${preset.name} ${rateHz}`, format.extension, await format.write(preset, rateHz));
    onClose();
  }

  return (
    <Dialog title="Export the correction" onClose={onClose}>
      <div class="dialog-body">
        <div class="pair">
          <Picker
            label="Format"
            value={format.name}
            options={FORMATS}
            onChange={(chosen) => setFormat(FILTER_FORMATS.find(({ name }) => name === chosen) ?? format)}
          />
          <Picker label="Sample rate" value={String(rateHz)} options={RATES} onChange={(hz) => setRateHz(Number(hz))} />
        </div>
        {typeof part === 'object' && (
          <ul class="notes" tabIndex={0} aria-label="What is exported">
            <li>
              Peaking filters: {part.filters.length}. Preamp: {figureText(part.preampDb, 1)} dB
            </li>
            {exportWarnings(preset).map((warning) => (
              <li class="warning">{warning}</li>
            ))}
          </ul>
        )}
        <Fault text={typeof part === 'string' ? part : fault} />
        <div class="buttons">
          <button class="button" onClick={onClose}>
            Cancel
          </button>
          <button class="button primary" disabled={typeof part === 'string'} onClick={() => attempt(save)}>
            Export…
          </button>
        </div>
      </div>
    </Dialog>
  );
}
