import { useComputed } from '@preact/signals';
import { Info, TriangleAlert, X } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import type { Notice as ModuleNotice } from '../../dsp/chain/module.ts';
import { tip } from '../controls/tooltip.tsx';
import { useEditor, type Editor } from '../model/editor.ts';
import { parameterFor } from '../model/values.ts';
import { usePresets } from '../presets/desk.ts';

interface Props {
  kind: 'info' | 'warning' | 'error';
  children: ComponentChildren;
  onDismiss?(): void;
}

const Notice = ({ kind, children, onDismiss }: Props): VNode => (
  <div class={`notice ${kind}`}>
    {kind === 'info' ? <Info /> : <TriangleAlert />}
    <p>{children}</p>
    {onDismiss && (
      <button class="icon-button" aria-label="Dismiss" onClick={onDismiss}>
        <X />
      </button>
    )}
  </div>
);

/** The modules' notices, but for those about listening, which has a line of its own. */
const warningsOf = ({ notices }: Editor): ModuleNotice[] =>
  notices.value.filter(({ parameter }) => parameterFor(parameter).role === 'sound');

/** A notice is the same one while only its figures change. */
const keyOf = ({ text }: ModuleNotice): string => text.replace(/[\d.]+/g, '');

/** Stays in sight for as long as a warning holds, and hides or shows them all. */
export function WarningCount(): VNode | undefined {
  const editor = useEditor();
  const keys = warningsOf(editor).map(keyOf);
  const showing = keys.some((key) => !editor.dismissed.value.includes(key));
  if (keys.length === 0) return undefined;
  return (
    <button
      {...tip({ text: `${showing ? 'Hides' : 'Shows'} what you should know about these settings.` })}
      class="warning-count"
      aria-expanded={showing}
      onClick={() => (editor.dismissed.value = showing ? keys : [])}
    >
      <TriangleAlert />
      {keys.length} {keys.length === 1 ? 'notice' : 'notices'}
    </button>
  );
}

/** All that the user should know, in plain words. */
export function Notices(): VNode {
  const editor = useEditor();
  const { status, seenRestarts, dismissed, frames } = editor;
  const { report } = usePresets();
  const { restarts, active } = status.value;
  const stopped = useComputed(() => frames.slow.value?.running === false).value;
  const warnings = warningsOf(editor).filter((notice) => !dismissed.value.includes(keyOf(notice)));
  return (
    <div class="notices" role="status">
      {report.value && (
        <Notice kind={report.value.kind} onDismiss={() => (report.value = undefined)}>
          {report.value.text}
        </Notice>
      )}
      {restarts > seenRestarts.value && (
        <Notice kind="error" onDismiss={() => (seenRestarts.value = restarts)}>
          The engine stopped and was restarted{restarts > 1 && ` ${restarts} times`}. Your settings are kept; check any
          recording made meanwhile.
        </Notice>
      )}
      {warnings.map((notice) => (
        <Notice
          key={keyOf(notice)}
          kind="warning"
          onDismiss={() => (dismissed.value = [...dismissed.value, keyOf(notice)])}
        >
          {notice.text}
        </Notice>
      ))}
      {!active && stopped && (
        <Notice kind="info">The host has not activated Bantam, so there is no sound to show.</Notice>
      )}
    </div>
  );
}
