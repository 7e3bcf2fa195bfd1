import { useComputed } from '@preact/signals';
import { Headphones, Info, TriangleAlert, X } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { groupOf } from '../../dsp/parameters/table.ts';
import { useEditor } from '../model/editor.ts';
import { parameterFor } from '../model/values.ts';
import { isRunning } from '../panels/layout.ts';
import { usePresets } from '../presets/desk.ts';
import { figureText } from '../text.ts';

const ICONS = { info: Info, warning: TriangleAlert, error: TriangleAlert, listening: Headphones };

/** What is playing in place of the result, for each switch that does that. */
const LISTENING: Readonly<Record<string, string>> = {
  'audition.speaker': 'Audition: you hear the sound through the loudspeaker. An offline render ignores this.',
  'audition.compare': 'Compare: you hear the unprocessed sound at matched loudness',
  'bass.listen': 'You hear the harmonics alone. A render would too.',
  'treble.listen': 'You hear the new treble alone. A render would too.',
  'pal.preview': 'Preview: you hear what the air will give. An offline render ignores this.',
};

interface Props {
  kind: keyof typeof ICONS;
  children: ComponentChildren;
  onDismiss?(): void;
}

function Notice({ kind, children, onDismiss }: Props): VNode {
  const Icon = ICONS[kind];
  return (
    <div class={`notice ${kind}`}>
      <Icon />
      <p>{children}</p>
      {onDismiss && (
        <button class="icon-button" aria-label="Dismiss" onClick={onDismiss}>
          <X />
        </button>
      )}
    </div>
  );
}

function MatchingGain(): VNode {
  const gainDb = useEditor().frames.slow.value?.readouts.compareGainDb ?? 0;
  // A screen reader would otherwise read out every change.
  return <span aria-live="off">{` (${gainDb >= 0.05 ? '+' : ''}${figureText(gainDb)} dB).`}</span>;
}

/** The switches that are making something other than the result play. */
export function useListening(): string[] {
  const { values } = useEditor();
  if (values.get('bypass')) return [];
  const takesEffect = (id: string): boolean => isRunning(groupOf(parameterFor(id)), (other) => values.plainOf(other));
  return Object.keys(LISTENING).filter((id) => values.get(id) && takesEffect(id));
}

/** All that the user should know, in plain words. */
export function Notices(): VNode {
  const { values, status, notices, seenRestarts, frames, link } = useEditor();
  const { report } = usePresets();
  const { restarts, active } = status.value;
  const stopped = useComputed(() => frames.slow.value?.running === false).value;
  const listening = useListening();
  // An audition's own notice says what the one with its switch already does.
  const fromModules = notices.value.filter(({ parameter }) => !listening.includes(parameter));
  return (
    <div class="notices" role="status">
      {report.value && (
        <Notice kind={report.value.kind} onDismiss={() => (report.value = undefined)}>
          {report.value.text}
        </Notice>
      )}
      {restarts > seenRestarts.value && (
        <Notice kind="error" onDismiss={() => (seenRestarts.value = restarts)}>
          Bantam's engine stopped and was restarted{restarts > 1 && ` ${restarts} times`}. Your settings are kept, but
          some sound went unprocessed: check any render made meanwhile.
        </Notice>
      )}
      {fromModules.map(({ text }) => (
        <Notice key={text} kind="warning">
          {text}
        </Notice>
      ))}
      {listening.map((id) => (
        <Notice key={id} kind="listening">
          {LISTENING[id]}
          {id === 'audition.compare' && <MatchingGain />}
        </Notice>
      ))}
      {values.get('bypass') === 1 && <Notice kind="listening">Bypassed: the input passes unchanged.</Notice>}
      {link.value === 'open' && !active && stopped && (
        <Notice kind="info">The host has not activated Bantam, so there is no sound to show.</Notice>
      )}
    </div>
  );
}
