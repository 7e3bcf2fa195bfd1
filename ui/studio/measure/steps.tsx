import { TriangleAlert } from 'lucide-preact';
import type { VNode } from 'preact';
import { LEVEL_CHECK, type Level } from '../../../presets/sweep/checks.ts';
import { LOUD_DB, MEASUREMENT, secondsOf, SIDES } from '../../../presets/sweep/signal.ts';
import { CalibrationField, CutoffField } from '../../measure/fields.tsx';
import { Findings, LoadButtons } from '../../measure/findings.tsx';
import { usePresets } from '../../presets/desk.ts';
import { capitalised } from '../../text.ts';
import type { Guide } from './guide.ts';
import { Footer, InputMeter } from './monitor.tsx';
import { canChooseOutput } from './rig.ts';

interface Props {
  guide: Guide;
  onClose(): void;
}

const Action = ({
  primary,
  ...rest
}: {
  primary?: boolean;
  disabled?: boolean;
  onClick(): void;
  children: string;
}): VNode => <button class={primary ? 'button primary' : 'button'} {...rest} />;

function DeviceField({ guide, kind }: { guide: Guide; kind: 'input' | 'output' }): VNode {
  const choice = guide.choice.value;
  const devices = guide.devices.value.filter(
    (device) => device.kind === `audio${kind}` && !['', 'default', 'communications'].includes(device.deviceId),
  );
  return (
    <label>
      {kind === 'input' ? 'Microphone' : 'Output'}
      <select
        value={choice[kind]}
        disabled={devices.length === 0 || (kind === 'output' && !canChooseOutput)}
        onChange={({ currentTarget }) => guide.connect({ ...choice, [kind]: currentTarget.value })}
      >
        <option value="">The system's default</option>
        {devices.map(({ deviceId, label }) => (
          <option key={deviceId} value={deviceId}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Devices({ guide, onClose }: Props): VNode {
  const desk = usePresets();
  const rig = guide.rig.value;
  const processing = rig?.processing.join(' and ');
  return (
    <>
      <p>
        Bantam plays sweeps on this computer's loudspeakers, records them, and makes a preset. It takes under two
        minutes, and nothing plays until you say so.
      </p>
      <ul class="advice">
        <li>Put the microphone 30 to 50 cm from the loudspeakers, in the direction that you listen from.</li>
        <li>A built-in microphone hears the case more than you do. Use a separate one if you can.</li>
        <li>Turn off the system's sound effects, and Bantam itself if it runs system-wide.</li>
      </ul>
      <div class="pair">
        <DeviceField guide={guide} kind="output" />
        <DeviceField guide={guide} kind="input" />
      </div>
      <CalibrationField measurement={guide.measurement} />
      <InputMeter rig={rig} />
      {rig && (
        <p class={processing ? 'warning' : undefined}>
          {processing
            ? `This browser keeps ${processing} on, which will spoil the measurement. Try Chromium.`
            : "The browser's echo cancellation, noise suppression and automatic gain are off."}
        </p>
      )}
      <Footer guide={guide}>
        <Action onClick={() => (onClose(), desk.measure())}>Measure another device…</Action>
        <span class="spacer" />
        {rig ? (
          <Action primary onClick={() => guide.show('Level')}>
            Next
          </Action>
        ) : (
          <Action primary onClick={() => guide.connect()}>
            Use the microphone
          </Action>
        )}
      </Footer>
    </>
  );
}

function adviceOn({ verdict, db }: Level): string {
  const amount = `${Math.ceil(db)} dB`;
  switch (verdict) {
    case 'good':
      return `Good. The loudest sweep will leave about ${amount} of headroom.`;
    case 'silent':
      return 'Nothing was heard. Check the output, its volume and the microphone.';
    case 'too quiet':
      return `Too near the noise, by ${amount}. Turn the volume up, move the microphone closer, or make the room quieter.`;
    case 'too loud':
      return `The loudest sweep would clip the microphone, by ${amount}. Lower its gain, or move it further away.`;
  }
}

export function LevelCheck({ guide }: Props): VNode {
  const [levels, sides] = [guide.levels.value, guide.sides.value];
  return (
    <>
      <p>
        Set the volume that you listen at, and leave it there: the preset's protection will hold for that setting. The
        check plays one quiet sweep on the left and one on the right.
      </p>
      <dl class="verdicts" aria-live="polite">
        {SIDES.map((side) => (
          <div key={side} class={levels[side] && (levels[side].verdict === 'good' ? 'good' : 'warning')}>
            <dt>{capitalised(side)}</dt>
            <dd>{levels[side] ? adviceOn(levels[side]) : 'Not checked yet'}</dd>
          </div>
        ))}
      </dl>
      {sides.length === 1 && <p>If the device has one loudspeaker, go on: only the {sides[0]} will be measured.</p>}
      <InputMeter rig={guide.rig.value} />
      <Footer guide={guide}>
        <Action onClick={() => guide.show('Devices')}>Back</Action>
        <span class="spacer" />
        <Action primary={sides.length === 0} onClick={() => guide.checkLevels()}>
          Play the quiet sweeps
        </Action>
        <Action primary disabled={sides.length === 0} onClick={() => guide.show('Sweeps')}>
          Next
        </Action>
      </Footer>
    </>
  );
}

export function Sweeps({ guide }: Props): VNode {
  const [sides, here] = [guide.sides.value, guide.here.value];
  const earlier = guide.measurement.takes.value.length > Object.keys(here).length;
  return (
    <>
      <p class="caution">
        <TriangleAlert />
        <span>
          <strong>These sweeps get loud.</strong> They start quietly, but the third is{' '}
          {LOUD_DB - LEVEL_CHECK[0].levelDb} dB louder than the level check. Take off headphones and cover your ears.
          Press Stop or Esc if a loudspeaker rattles.
        </span>
      </p>
      <p>
        {earlier && 'Move the microphone by about 20 cm, and leave the volume as it is. '}
        Each loudspeaker plays four sweeps in {Math.round(secondsOf(MEASUREMENT))} seconds, and then one more through
        the new preset. Keep quiet, and keep the microphone still.
      </p>
      <dl class="verdicts" aria-live="polite">
        {sides.map((side) => (
          <div key={side} class={here[side] && 'good'}>
            <dt>{capitalised(side)}</dt>
            <dd>
              {here[side]
                ? `Measured, ${here[side].signalToNoiseDb.toFixed(0)} dB above the noise.`
                : 'Not measured yet'}
            </dd>
          </div>
        ))}
      </dl>
      <InputMeter rig={guide.rig.value} />
      <Footer guide={guide}>
        <Action onClick={() => guide.show(earlier ? 'Result' : 'Level')}>Back</Action>
        <span class="spacer" />
        <Action primary onClick={() => guide.measure()}>
          Play the loud sweeps
        </Action>
      </Footer>
    </>
  );
}

export function Result({ guide, onClose }: Props): VNode {
  const { measurement } = guide;
  const outcome = guide.outcome.value;
  const canCheck = measurement.derived && Object.keys(guide.here.value).length > 0;
  return (
    <>
      <Findings measurement={measurement} outcome={outcome} />
      <div class="pair" inert={guide.playing.value !== ''}>
        <CalibrationField measurement={measurement} />
        <CutoffField measurement={measurement} />
      </div>
      <Footer guide={guide}>
        <Action onClick={() => guide.restart()}>Start again</Action>
        <Action onClick={() => guide.addPlace()}>Add a place…</Action>
        {!outcome && canCheck && <Action onClick={() => guide.checkPreset()}>Sweep through the preset</Action>}
        <span class="spacer" />
        <LoadButtons measurement={measurement} onClose={onClose} />
      </Footer>
    </>
  );
}
