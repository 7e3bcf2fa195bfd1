import type { VNode } from 'preact';
import type { KnownParameter } from '../../dsp/parameters/table.ts';
import { useEditor } from '../model/editor.ts';
import { isInUse } from '../panels/layout.ts';
import { Choice } from './choice.tsx';
import { Knob } from './knob.tsx';
import { Toggle } from './toggle.tsx';

/** The usual control for a parameter. It loses its colour while the other settings leave it without effect. */
export function Control({ parameter }: { parameter: KnownParameter }): VNode {
  const { values } = useEditor();
  return (
    <div class={isInUse(parameter, (id) => values.plainOf(id)) ? 'control' : 'control idle'}>
      {parameter.kind === 'number' && <Knob parameter={parameter} />}
      {parameter.kind === 'choice' && <Choice parameter={parameter} />}
      {parameter.kind === 'toggle' && <Toggle id={parameter.id} />}
    </div>
  );
}
