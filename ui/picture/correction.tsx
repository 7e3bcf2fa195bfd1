import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { correctionResponse } from '../../dsp/correction/response.ts';
import { loudspeakerResponse } from '../../dsp/loudspeaker/response.ts';
import { useEditor } from '../model/editor.ts';
import { useLive } from './live.ts';
import type { Plot } from './plot.ts';

const STEP_PIXELS = 4;
/** The curves are drawn again only when the extension has moved by one of this many steps. */
const SHARE_STEPS = 100;

/** The correction as it moves, and the loudspeaker's response with it. With no signal, the extension shows in full. */
export function CorrectionCurves({ plot }: { plot: Plot }): VNode {
  const { settings, status } = useEditor();
  const { rateHz } = status.value.format;
  const { width, height, ranges } = plot;
  const draw = useMemo(() => {
    const [correction, loudspeaker] = [correctionResponse(settings.value, rateHz), loudspeakerResponse(settings.value)];
    const points = Array.from({ length: Math.ceil(width / STEP_PIXELS) + 1 }, (_, n) => plot.hzAt(n * STEP_PIXELS))
      .filter((hz) => hz < rateHz / 2)
      .map((hz) => ({ x: plot.x(hz).toFixed(0), gainDb: correction(hz), responseDb: loudspeaker(hz) }));
    let drawnShare = NaN;
    return ({ children: [gain, result] }: SVGSVGElement, share: number): void => {
      if (share === drawnShare) return;
      drawnShare = share;
      const path = (withResponse: number): string =>
        `M${points.map(({ x, gainDb, responseDb }) => `${x} ${plot.y(gainDb(share) + withResponse * responseDb).toFixed(1)}`).join('L')}`;
      gain.setAttribute('d', path(0));
      result.setAttribute('d', path(1));
    };
  }, [settings.value, rateHz, width, height, ranges.topHz]);
  const svg = useLive<SVGSVGElement>((element, frame) =>
    draw(element, frame?.running ? Math.round(SHARE_STEPS * frame.readouts.extensionShare) / SHARE_STEPS : 1),
  );
  return (
    <svg ref={svg} class="correction curves" style={{ width: `${width}px`, height: `${height}px` }} aria-hidden="true">
      <path class="gain" />
      <path class="result" />
    </svg>
  );
}
