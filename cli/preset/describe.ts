// A preset in words, for the terminal.
import { groupOf, GROUP_NAMES } from '../../dsp/parameters/table.ts';
import { toNumber, toText } from '../../dsp/parameters/values.ts';
import { closedBox } from '../../presets/closed-box.ts';
import { formatHz } from '../../presets/derive.ts';
import { printable } from '../../presets/error.ts';
import { soundParameters, type Preset } from '../../presets/format.ts';
import { SOUND_PARAMETERS, type Origin } from '../../presets/schema.ts';
import { columns } from '../terminal.ts';

/** One line for each module: off, or its main controls and whatever else has left its default. */
export function describeModules(preset: Preset): string[] {
  const values = soundParameters(preset.parameters);
  const rows = [...new Set(SOUND_PARAMETERS.map(groupOf))].map((group) => {
    const title = GROUP_NAMES[group] ?? 'General';
    if (values[`${group}.on`] === false) return [title, 'off'];
    const settings = SOUND_PARAMETERS.filter(
      (parameter) => groupOf(parameter) === group && !parameter.id.endsWith('.on'),
    )
      .filter(({ id, prominent, default: usual }) => prominent || group === '' || values[id] !== usual)
      .map((parameter) => `${parameter.id} ${toText(parameter, toNumber(parameter, values[parameter.id]))}`);
    return [title, settings.join(', ') || 'on'];
  });
  return columns(rows);
}

export function describeOrigins({ loudspeaker = {} }: Preset): string[] {
  const { cutoff, geometry, response, correction, drive, thieleSmall } = loudspeaker;
  const box = thieleSmall && closedBox(thieleSmall);
  const parts: [string, Origin | undefined, string?][] = [
    ['Cutoff', cutoff],
    ['Geometry', geometry],
    ['Response', response, `${response?.points.length} points`],
    ['Tuning', correction, `${correction?.points.length} points`],
    ['Drive limits', drive, `${drive?.points.length} points`],
    ['Thiele/Small', thieleSmall, box && `resonance ${formatHz(box.resonanceHz)}, Q ${box.q.toFixed(2)}`],
  ];
  return columns(
    parts.flatMap(([title, origin, figures]) =>
      origin ? [[title, printable([figures, origin.basis, origin.source].filter(Boolean).join('; '))]] : [],
    ),
  );
}
