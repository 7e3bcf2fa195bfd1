import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { describe, expect, it } from 'vitest';
import { decodeState } from '../../plugin/state.ts';
import { differenceDb, music, SMALL_DRIVER } from '../native/hosts.ts';
import { restoreAndPlay as onWindows } from './session.ts';

function onLinux(session) {
  const options = { input: serialize(session), env: { ...process.env, BANTAM_SYSTEM: 'linux' }, maxBuffer: 2 ** 28 };
  return deserialize(execFileSync(process.execPath, [join(import.meta.dirname, 'on-linux.ts')], options));
}

const STATE = {
  parameters: { ...SMALL_DRIVER.parameters, 'treble.on': true, 'widen.on': true, 'bass.gain': 1 / 3 },
  preset: SMALL_DRIVER,
  editor: { width: 1400, height: 900 },
};

describe('a session', () => {
  it.each([
    ['Linux', 'Windows', onLinux, onWindows],
    ['Windows', 'Linux', onWindows, onLinux],
  ])('saved on %s opens whole on %s, and sounds the same', async (_from, _to, first, second) => {
    const sound = music(1);
    const saved = (await first({ state: STATE, sound: music(0.01), changes: [[0, 'output.gain', -2.5]] })).state;
    expect(decodeState(saved)).toMatchObject(STATE);
    expect(decodeState(saved).parameters['output.gain']).toBeCloseTo(-2.5, 9);

    const session = { state: saved, sound };
    const [here, there] = [await first(session), await second(session)];
    expect(there.state).toEqual(saved);
    expect(differenceDb(there.output, here.output)).toBeLessThan(-120);
    expect(differenceDb(there.output, sound)).toBeGreaterThan(-30);
  });
});
