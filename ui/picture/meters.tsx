import { RotateCcw } from 'lucide-preact';
import type { VNode } from 'preact';
import type { Frame, SideFrame } from '../../dsp/analysis/analyser.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { tip } from '../controls/tooltip.tsx';
import { useEditor } from '../model/editor.ts';
import { capitalised, figureText } from '../text.ts';
import { Figure } from './figure.tsx';
import { boxOf, colourOf, useForeground } from './foreground.ts';

const SIDES = ['input', 'output'] as const;
type Side = (typeof SIDES)[number];

const BOTTOM_DB = -60;
const TICKS_DB = [0, -6, -12, -24, -36, -60];
/** From 0 at the foot of a bar to 1 at its top. The loud end, where mastering happens, gets the most room. */
const heightOf = (levelDb: number): number => Math.min(1, Math.max(0, 1 - levelDb / BOTTOM_DB)) ** 1.7;

const FIGURES = [
  ['momentaryLufs', 'Momentary', 'LUFS', 'Loudness over the last 400 ms.'],
  ['shortTermLufs', 'Short-term', 'LUFS', 'Loudness over the last 3 s.'],
  ['integratedLufs', 'Integrated', 'LUFS', 'Gated loudness since the editor opened or the meters were reset.'],
  ['truePeakDbtp', 'True peak', 'dBTP', 'The highest since the editor opened or the meters were reset.'],
] as const satisfies readonly (readonly [keyof SideFrame, ...string[]])[];

function Bar({ side, channel }: { side: Side; channel: number }): VNode {
  /** Of the bar's three children. */
  const heightsIn = (frame: Frame | undefined): number[] => {
    const { peakDb = -Infinity, rmsDb = -Infinity } = frame?.[side].levels[channel] ?? {};
    return [heightOf(peakDb), peakDb > 0 ? 1 : 0, heightOf(Math.min(rmsDb, peakDb))];
  };
  const bar = useForeground<HTMLElement>(
    ({ children }, frame) =>
      heightsIn(frame).forEach((height, n) => {
        (children[n] as HTMLElement).style.transform = `scaleY(${height.toFixed(3)})`;
      }),
    (element, frame) => {
      const box = boxOf(element);
      return heightsIn(frame).map((height, n) => ({
        box: { ...box, top: box.bottom - height * (box.bottom - box.top) },
        colour: colourOf(element.children[n]),
      }));
    },
  );
  return (
    <span ref={bar} class="bar">
      <i class="peak" />
      <i class="over" />
      <i class="rms" />
    </span>
  );
}

function Bars({ side }: { side: Side }): VNode {
  const { frames, status } = useEditor();
  const peakDb = Math.max(BOTTOM_DB, ...(frames.slow.value?.[side].levels.map((level) => level.peakDb) ?? []));
  const name = `${capitalised(side)} level`;
  return (
    <div
      {...tip({ title: name, text: 'The bright part is the RMS level, and the dim part the sample peak, in dBFS.' })}
      class={`bars key-${side}`}
      role="meter"
      aria-label={name}
      aria-valuemin={BOTTOM_DB}
      aria-valuemax={0}
      aria-valuenow={Math.min(0, peakDb)}
      aria-valuetext={peakDb > BOTTOM_DB ? `${figureText(peakDb)} dB` : 'Silent'}
    >
      {Array.from({ length: status.value.format.channels }, (_, channel) => (
        <Bar side={side} channel={channel} />
      ))}
    </div>
  );
}

function Figures(): VNode {
  const frame = useEditor().frames.slow.value;
  return (
    <table>
      <thead class="unseen">
        <tr>
          {['Measure', 'Input', 'Output'].map((name) => (
            <th scope="col">{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {FIGURES.map(([key, name, unit, text]) => (
          <tr class={key} {...tip({ title: `${name}, in ${unit}`, text })}>
            <th scope="row">
              {name} <small>{unit}</small>
            </th>
            {SIDES.map((side) => (
              <td class={key === 'truePeakDbtp' && frame && frame[side][key] > 0 ? 'over' : undefined}>
                <Figure>{figureText(frame?.[side][key])}</Figure>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The input's and the output's levels side by side, each over its loudness. */
export function Meters(): VNode {
  const { connection } = useEditor();
  return (
    <section class="meters" aria-label="Meters">
      <div class="meters-head">
        <h2>Levels</h2>
        <IconButton
          Icon={RotateCcw}
          label="Reset the meters"
          help="Starts integrated loudness and true peak anew."
          onClick={() => connection.send({ type: 'resetMeters' })}
        />
        <span aria-hidden="true">In</span>
        <span aria-hidden="true">Out</span>
      </div>
      <div class="bridge">
        <div class="ticks" aria-hidden="true">
          {TICKS_DB.map((db) => (
            <span style={{ bottom: `${100 * heightOf(db)}%` }}>{db === 0 ? '0 dB' : figureText(db, 0)}</span>
          ))}
        </div>
        {SIDES.map((side) => (
          <Bars side={side} />
        ))}
      </div>
      <Figures />
    </section>
  );
}
