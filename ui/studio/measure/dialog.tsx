import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Dialog } from '../../controls/dialog.tsx';
import { Guide, STEPS } from './guide.ts';
import { Devices, LevelCheck, Result, Sweeps } from './steps.tsx';
import './guide.css';

const VIEWS = { Devices, Level: LevelCheck, Sweeps, Result };
const guide = new Guide();

export function GuideDialog({ onClose }: { onClose(): void }): VNode {
  useEffect(() => () => guide.close(), []);
  const step = guide.step.value;
  const View = VIEWS[step];
  return (
    <Dialog title="Measure this computer" class="measure" onClose={onClose}>
      <div class="dialog-body">
        <ol class="steps" aria-label="Steps">
          {STEPS.map((name) => (
            <li key={name} aria-current={name === step ? 'step' : undefined}>
              {name}
            </li>
          ))}
        </ol>
        <View guide={guide} onClose={onClose} />
      </div>
    </Dialog>
  );
}
