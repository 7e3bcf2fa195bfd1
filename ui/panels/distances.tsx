import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { number, type NumberParameter } from '../../dsp/parameters/parameter.ts';
import { toText } from '../../dsp/parameters/values.ts';
import { RADIANS_PER_DEGREE, speakerAngleDegrees } from '../../dsp/widen/geometry.ts';
import { tip } from '../controls/tooltip.tsx';
import { ValueField } from '../controls/value-field.tsx';
import { useEditor } from '../model/editor.ts';
import { DISTANCE_RANGE_CM } from '../model/memory.ts';

// Described as parameters are, so that they are typed in the same way. Neither is one.
const LENGTH = { unit: 'cm', default: 0, min: DISTANCE_RANGE_CM[0], max: DISTANCE_RANGE_CM[1] };
const SPACING = number({
  ...LENGTH,
  id: 'spacing',
  name: 'Spacing',
  help: 'Between the two loudspeakers. With the distance, it sets the real angle.',
  min: 1,
});
const DISTANCE = number({
  ...LENGTH,
  id: 'distance',
  name: 'Listening distance',
  help: 'From the listener to the midpoint of the loudspeakers. With the spacing, it sets the real angle.',
  decimals: 0,
});

function Length({ of, cm, onChange }: { of: NumberParameter; cm: number; onChange(cm: number): void }): VNode {
  const [typing, setTyping] = useState(false);

  function onDone(typed: number | undefined, byKey: boolean): void {
    setTyping(false);
    if (typed !== undefined) onChange(typed);
    if (byKey) document.getElementById(of.id)?.focus();
  }

  return (
    <div class="length">
      <button id={of.id} class="field" {...tip({ title: of.name, text: of.help })} onClick={() => setTyping(true)}>
        <span class="label">{of.name}</span> <span class="value">{toText(of, cm)}</span>
      </button>
      {typing && <ValueField parameter={of} value={cm} onDone={onDone} />}
    </div>
  );
}

/** The loudspeakers' angle, entered as their spacing and distance. */
export function Distances(): VNode {
  const editor = useEditor();
  const { distanceCm } = editor.memory.value;
  const spacingCm = 2 * distanceCm * Math.tan(editor.values.get('speaker.angle') * RADIANS_PER_DEGREE);

  function place(spacing: number, distance: number): void {
    editor.remember({ distanceCm: distance });
    editor.values.set('speaker.angle', speakerAngleDegrees(spacing, distance));
  }

  return (
    <div class="fields">
      <Length of={SPACING} cm={spacingCm} onChange={(cm) => place(cm, distanceCm)} />
      <Length of={DISTANCE} cm={distanceCm} onChange={(cm) => place(spacingCm, cm)} />
    </div>
  );
}
