import { X } from 'lucide-preact';
import type { VNode } from 'preact';
import { Fault, useFault } from '../presets/fault.tsx';
import { pickFile } from '../presets/transfer.ts';
import type { Measurement } from './measurement.ts';

export function CalibrationField({ measurement }: { measurement: Measurement }): VNode {
  const [fault, attempt] = useFault();
  const calibration = measurement.calibration.value;
  return (
    <div class="calibration" role="group" aria-label="Microphone's calibration">
      <span class="label">Microphone's calibration</span>
      <div>
        <bdi>{calibration?.name ?? 'None'}</bdi>
        {calibration && (
          <button
            class="icon-button"
            aria-label="Remove the calibration"
            onClick={() => (measurement.calibration.value = undefined)}
          >
            <X />
          </button>
        )}
        <button class="button" onClick={() => pickFile((file) => attempt(() => measurement.calibrate(file)))}>
          Choose a file…
        </button>
      </div>
      <Fault text={fault} />
    </div>
  );
}

export const CutoffField = ({ measurement: { cutoff } }: { measurement: Measurement }): VNode => (
  <label class="cutoff">
    Cutoff
    <input
      placeholder="As found"
      value={cutoff.value}
      onInput={(event) => (cutoff.value = event.currentTarget.value)}
    />
  </label>
);
