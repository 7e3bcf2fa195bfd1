// What each module is doing, for the top of its panel.
import type { VNode } from 'preact';
import type { Frame } from '../../dsp/analysis/analyser.ts';
import { useEditor } from '../model/editor.ts';
import { capitalised, figureText, hzText, noteText } from '../text.ts';
import { Gauge } from './gauge.tsx';
import { isAdaptive } from './layout.ts';

const LEVEL = { min: -60, max: 0, text: (levelDb: number): string => `${figureText(levelDb, 0)} dB` };
const REDUCTION = { min: 0, max: 12, text: (reductionDb: number): string => `${figureText(-reductionDb)} dB` };
const audible = (levelDb: number): number | undefined => (levelDb > -90 ? levelDb : undefined);
const percent = (part: number): string => `${(100 * part).toFixed(0)} %`;

const Reading = ({ label, value, note }: { label: string; value: string; note: string }): VNode => (
  <p class="reading">
    <span class="label">{label}</span> <strong>{value}</strong> <span class="label">{note}</span>
  </p>
);

const Explanation = ({ children }: { children: string }): VNode => <p class="explanation">{children}</p>;

export function SpeakerDisplay(): VNode {
  const { response, thieleSmall } = useEditor().preset.value.loudspeaker ?? {};
  const known = response ?? thieleSmall;
  if (!known) return <Reading label="Response" value="Modelled" note="on the cutoff" />;
  const value = capitalised(known.basis ?? 'given');
  return <Reading label="Response" value={value} note={response ? 'curve' : 'driver data'} />;
}

export function CorrectionDisplay(): VNode {
  const { values, preset } = useEditor();
  if (values.get('pal.on')) return <Explanation>Off while Parametric is on.</Explanation>;
  if (!values.get('correction.on')) return <Explanation>Flattens the response and extends the bass.</Explanation>;
  if (preset.value.loudspeaker?.correction) return <Reading label="Filters" value="Tuning" note="as imported" />;
  return (
    <Gauge
      name="Lift"
      help="How far the bass under the cutoff is raised at present. It backs off where headroom or cone travel runs out."
      min={0}
      max={Math.max(1, values.get('correction.extension'))}
      read={({ readouts }) => readouts.extensionDb}
      text={(liftDb) => `+${figureText(liftDb)} dB`}
    />
  );
}

/** What the sidechain decided. */
function AdaptiveBassDisplay(): VNode {
  const found = ({ bassPresence, bassPitchHz, bassAddedDb }: Frame['readouts']): boolean =>
    bassPresence > 0.5 && bassPitchHz > 0 && bassAddedDb > -100;
  return (
    <>
      <Gauge
        name="Bass found"
        help="The note that counts as true bass. There is none on voices, rumble and hum."
        min={Math.log2(20)}
        max={Math.log2(170)}
        read={({ readouts }) => (found(readouts) ? Math.log2(readouts.bassPitchHz) : undefined)}
        text={(octaves) => `${(2 ** octaves).toFixed(0)} Hz`}
      />
      <Gauge
        {...LEVEL}
        min={-40}
        name="Added"
        help="The level of the harmonics against the bass that they stand for. It rises with what would mask them."
        read={({ readouts }) => (found(readouts) && readouts.bassAddedDb > -60 ? readouts.bassAddedDb : undefined)}
      />
    </>
  );
}

export function BassDisplay(): VNode {
  const { values } = useEditor();
  if (values.get('pal.on')) return <Explanation>Parametric is on, and takes the place of this module.</Explanation>;
  if (!values.get('bass.on')) return <Explanation>Turns bass that is too low to play into harmonics.</Explanation>;
  if (isAdaptive((id) => values.plainOf(id))) return <AdaptiveBassDisplay />;
  return (
    <>
      <Gauge
        {...LEVEL}
        name="Under cutoff"
        help="The level of the input that lies under the loudspeaker's cutoff."
        read={({ lostBassDb }) => audible(lostBassDb)}
      />
      <Gauge
        {...LEVEL}
        name="Harmonics"
        help="The level of the harmonics that stand for it."
        read={({ harmonicsDb }) => audible(harmonicsDb)}
      />
    </>
  );
}

export function TrebleDisplay(): VNode {
  const { values, frames, status } = useEditor();
  if (!values.get('treble.on')) return <Explanation>Adds an octave above a source that ends too low.</Explanation>;
  const auto = values.get('treble.auto') === 1;
  const frame = frames.slow.value;
  const edgeHz = auto ? frame?.readouts.trebleEdgeHz : values.get('treble.edge');
  if (!edgeHz) {
    const sounding = frame?.output.levels.some(({ rmsDb }) => audible(rmsDb) !== undefined);
    return <Reading label="Edge found" value="None" note={sounding ? 'nothing is added' : 'waiting for audio'} />;
  }
  const topHz = Math.min(2 * edgeHz, status.value.format.rateHz / 2);
  const note = topHz > edgeHz ? `adds up to ${hzText(topHz)}` : 'no room above it';
  return <Reading label={auto ? 'Edge found' : 'Edge set'} value={hzText(edgeHz)} note={note} />;
}

export function Correlation(): VNode {
  const { values, status } = useEditor();
  const on = values.get('widen.on') === 1 && status.value.format.channels === 2;
  return (
    <Gauge
      name="Correlation"
      help="How alike the widened channels are. Under 0, much of the sound cancels in mono."
      min={-1}
      max={1}
      origin={0}
      mark={0}
      read={({ readouts }) => (on ? readouts.widenCorrelation : undefined)}
      text={(value) => `${value >= 0.005 ? '+' : ''}${figureText(value, 2)}`}
      isAlarming={(value) => value < 0}
    />
  );
}

export function PalDisplay(): VNode {
  const { values } = useEditor();
  if (!values.get('pal.on')) return <Explanation>For loudspeakers that send sound on ultrasound.</Explanation>;
  const tracking = values.plainOf('pal.bass') === 'harmonic';
  return (
    <>
      <Gauge
        name="Pitch"
        help="The fundamental whose harmonics are raised. There is none on drums, noise and chords."
        min={Math.log2(40)}
        max={Math.log2(1000)}
        read={({ readouts }) => (tracking && readouts.palPitchHz > 0 ? Math.log2(readouts.palPitchHz) : undefined)}
        text={(octaves) => `${noteText(2 ** octaves)} · ${hzText(2 ** octaves)}`}
      />
      <Gauge
        name="Modulation"
        help="The depth that the carrier's modulation reaches. It shows while a carrier or the preview is on."
        min={0}
        max={1}
        read={({ readouts }) => readouts.palDepth || undefined}
        text={percent}
      />
    </>
  );
}

export function OutputDisplay(): VNode {
  const { values } = useEditor();
  const [limiting, protecting] = [values.get('limiter.on'), values.get('protect.on')];
  const limit = values.get('protect.limit') / 100;
  // Otherwise the output is not what the cone would get, and only the protection knows its travel.
  const isDrive = !(['audition.speaker', 'audition.compare', 'pal.on'] as const).some((id) => values.get(id));
  return (
    <>
      {values.get('leveller.on') === 1 && (
        <Gauge
          name="Leveller"
          help="The leveller's gain."
          min={-24}
          max={24}
          origin={0}
          mark={0}
          read={({ readouts }) => readouts.levellerGainDb}
          text={(gainDb) => `${gainDb >= 0.05 ? '+' : ''}${figureText(gainDb)} dB`}
        />
      )}
      <Gauge
        {...REDUCTION}
        name="Protection"
        help="How far the protection turns the bass down."
        read={({ readouts }) => (protecting ? readouts.protectReductionDb : undefined)}
      />
      <Gauge
        name="Excursion"
        help="The cone's estimated travel, against its rated travel. The line is the cone limit."
        min={0}
        max={1.25 * Math.max(1, limit)}
        mark={limit}
        read={({ readouts, excursion }) => (isDrive ? excursion : protecting ? readouts.excursion * limit : undefined)}
        text={percent}
        isAlarming={(value) => value > 1.02 * limit}
      />
      {values.plainOf('limiter.method') === 'two-band' && (
        <Gauge
          {...REDUCTION}
          name="Bass band"
          help="How far the limiter turns the bass down, before its final stage."
          read={({ readouts }) => (limiting ? readouts.limiterBassReductionDb : undefined)}
        />
      )}
      <Gauge
        {...REDUCTION}
        name="Limiter"
        help="How far the limiter turns the whole signal down."
        read={({ readouts }) => (limiting ? readouts.limiterReductionDb : undefined)}
      />
    </>
  );
}
