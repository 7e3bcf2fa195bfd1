import type { VNode } from 'preact';
import { RADIANS_PER_DEGREE } from '../../dsp/widen/geometry.ts';
import { reachedAngleDegrees } from '../../dsp/widen/widen.ts';
import { tip } from '../controls/tooltip.tsx';
import { useEditor } from '../model/editor.ts';

/** The real pair is drawn nearer, so that the two never hide each other. */
const REAL_RADIUS = 36;
const RADIUS = 48;

function Pair({ degrees, radius, kind }: { degrees: number; radius: number; kind: string }): VNode {
  return (
    <g class={kind}>
      {[-degrees, degrees].map((angle) => (
        <g transform={`rotate(${angle.toFixed(1)})`}>
          <path class="ray" d={`M0 -9V${4 - radius}`} />
          <path class="box" transform={`translate(0 ${-radius})`} d="M-2 -3.5h4v2.5l2 3.5h-8l2 -3.5z" />
        </g>
      ))}
    </g>
  );
}

/** The listener from above, with the real loudspeakers and the phantom ones that the widening makes. */
export function Stage(): VNode {
  const { values, packed, status } = useEditor();
  const { format } = status.value;
  const real = values.get('speaker.angle');
  const on = values.get('widen.on') === 1 && format.channels === 2;
  const reached = reachedAngleDegrees(packed.value, { ...format, lowLatency: values.plainOf('latency') === 'low' });
  // The amount scales the side signal's gain, which is the ratio of the two sines.
  const [from, to] = [real, reached].map((degrees) => Math.sin(degrees * RADIANS_PER_DEGREE));
  const phantom = Math.asin(from + ((to - from) * values.get('widen.amount')) / 100) / RADIANS_PER_DEGREE;
  const [x, y] = [Math.sin, Math.cos].map((part) => (RADIUS * part(phantom * RADIANS_PER_DEGREE)).toFixed(1));
  const seeming = on ? `, and seem to be at ${phantom.toFixed(0)}°` : '';
  const description = `From above: the loudspeakers are ${real.toFixed(0)}° to each side${seeming}.`;
  return (
    <svg
      class="stage"
      viewBox="-78 -57 156 68"
      role="img"
      aria-label="Loudspeaker positions"
      {...tip({ text: description })}
    >
      {on && <path class="span" d={`M0 0L-${x} -${y}A${RADIUS} ${RADIUS} 0 0 1 ${x} -${y}z`} />}
      <Pair kind="real" degrees={real} radius={on ? REAL_RADIUS : RADIUS} />
      {on && <Pair kind="phantom" degrees={phantom} radius={RADIUS} />}
      <path class="head" d="M-2 -4.6L0 -7.5L2 -4.6A5 5 0 1 1 -2 -4.6z" />
      <text class="real" x="-70" y="5">
        Real {real.toFixed(0)}°
      </text>
      {on && (
        <text class="phantom" x="70" y="5" text-anchor="end">
          Phantom {phantom.toFixed(0)}°
        </text>
      )}
    </svg>
  );
}
