import type { VNode } from 'preact';
import type { Derived } from '../../presets/derive.ts';

/** What was found on the way to a preset, with the warnings first. */
export const Notes = ({ derived: { warnings, findings } }: { derived: Derived }): VNode => (
  <ul class="notes" tabIndex={0} aria-label="What was found">
    {warnings.map((warning) => (
      <li class="warning">{warning}</li>
    ))}
    {findings.map((finding) => (
      <li>{finding}</li>
    ))}
  </ul>
);
