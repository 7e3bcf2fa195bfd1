import type { ComponentChildren, VNode } from 'preact';
import { fullName, GROUP_NAMES, groupOf, type ParameterId } from '../../dsp/parameters/table.ts';
import { useEditor } from '../model/editor.ts';
import { parameterFor } from '../model/values.ts';
import { labelOf } from '../text.ts';
import { tip } from './tooltip.tsx';

interface Props {
  id: ParameterId;
  class: string;
  children: ComponentChildren;
}

/** A parameter that is on or off, whatever its control looks like. */
export function Switch({ id, ...dress }: Props): VNode {
  const { values } = useEditor();
  const parameter = parameterFor(id);
  const name = id.endsWith('.on') ? GROUP_NAMES[groupOf(parameter)] : fullName(parameter);
  const on = values.get(id) >= 0.5;
  return (
    <button
      {...tip({ title: name, text: parameter.help })}
      {...dress}
      role="switch"
      aria-label={name}
      aria-checked={on}
      data-parameter={id}
      onClick={() => values.set(id, on ? 0 : 1)}
    />
  );
}

export const Toggle = ({ id }: { id: ParameterId }): VNode => (
  <Switch id={id} class="field toggle">
    <span class="label">{labelOf(parameterFor(id))}</span>
    <span class="lever" />
  </Switch>
);
