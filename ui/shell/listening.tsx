import { Headphones } from 'lucide-preact';
import type { VNode } from 'preact';
import { groupOf, type ParameterId } from '../../dsp/parameters/table.ts';
import { useEditor, type Editor } from '../model/editor.ts';
import { parameterFor } from '../model/values.ts';
import { isRunning } from '../panels/layout.ts';
import { figureText } from '../text.ts';

/** What is heard in place of the result, in the order in which one switch overrides the next. */
const SOURCES = [
  ['audition.compare', 'the unprocessed signal at matched loudness'],
  ['bass.listen', 'the harmonics alone'],
  ['treble.listen', 'the new treble alone'],
] as const;

const PATHS = [
  ['pal.preview', 'as the air will give it'],
  ['audition.speaker', 'through the loudspeaker'],
] as const;

/** A sentence that says what is playing; or nothing, if that is the plain result. */
export function whatIsHeard({ values, ultrasound }: Editor): string | undefined {
  if (values.get('bypass')) return 'Bypassed: the input passes unchanged.';
  const isOn = ([id]: readonly [ParameterId, string]): boolean =>
    values.get(id) === 1 && isRunning(groupOf(parameterFor(id)), (other) => values.plainOf(other));
  const [source, path] = [SOURCES.find(isOn), PATHS.find(isOn)];
  if (!source && !path) return undefined;
  if (ultrasound.value && (values.get('audition.compare') || values.get('audition.speaker'))) {
    return "Ultrasound cannot be auditioned: use Parametric's preview.";
  }
  const heard = [source?.[1] ?? 'the result', path?.[1]].filter(Boolean).join(' ');
  return `You hear ${heard}.`;
}

function MatchingGain(): VNode {
  const gainDb = useEditor().frames.slow.value?.readouts.compareGainDb ?? 0;
  // A screen reader would otherwise read out every change.
  return <span class="value" aria-live="off">{`${gainDb >= 0.05 ? '+' : ''}${figureText(gainDb)} dB`}</span>;
}

export function Listening({ text }: { text: string }): VNode {
  const { values, ultrasound } = useEditor();
  return (
    <p class="listening" role="status">
      <Headphones />
      <bdi>{text}</bdi>
      {values.get('audition.compare') === 1 && !values.get('bypass') && !ultrasound.value && <MatchingGain />}
    </p>
  );
}
