import { describe, expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { noticesFor } from '../../../dsp/chain/notices.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { bantam, enhance } from '../../measure/bass.ts';
import { amplitudeAt, db, peak, rmsDb } from '../../support/analysis.ts';
import { flat, play, render } from '../../support/render.ts';
import { minus, mix, RATE, scale, sine, stereo } from '../../support/signals.ts';

const FIXED = { 'bass.on': true, 'bass.level': 'fixed' };
const settled = (x) => x.subarray(0.6 * RATE, 1.1 * RATE);
const tone = (hz, size = 0.2) => sine(hz, 1.2, size);

describe.each(['clean', 'integrator'])('with %s', (generator) => {
  const harmonics = (parameters, x = tone(60), cutoffHz = 160) =>
    settled(bantam({ 'bass.generator': generator, ...parameters })(x, cutoffHz));
  const inStereo = (sound, parameters) =>
    render(sound, { ...FIXED, 'bass.generator': generator, 'bass.listen': true, ...parameters }).map(settled);
  const ratioDb = (y, hz, otherHz) => db(amplitudeAt(y, hz) / amplitudeAt(y, otherHz));
  const usual = harmonics({});

  test('amount is the gain of the harmonics', () => {
    expect(rmsDb(harmonics({ 'bass.gain': -9 })) - rmsDb(usual)).toBeCloseTo(-9, 2);
  });

  test('fall-off tilts the harmonics and keeps their level', () => {
    const [bright, round] = [3, 15].map((decay) => harmonics({ 'bass.decay': decay }));
    expect(ratioDb(bright, 360, 180) - ratioDb(round, 360, 180)).toBeGreaterThan(11);
    expect(Math.abs(rmsDb(bright) - rmsDb(round))).toBeLessThan(0.5);
  });

  test('the balance leaves odd or even harmonics alone, and keeps their level', () => {
    const [odd, even] = [-100, 100].map((balance) => harmonics({ 'bass.balance': balance }));
    expect(ratioDb(odd, 240, 180)).toBeLessThan(-50);
    expect(ratioDb(even, 180, 240)).toBeLessThan(-50);
    for (const y of [odd, even]) expect(Math.abs(rmsDb(y) - rmsDb(usual))).toBeLessThan(0.5);
  });

  test('bass under the lowest frequency gets no harmonics', () => {
    const [without, within] = [20, 80].map((hz) => rmsDb(harmonics({ 'bass.lowest': hz }, tone(35))));
    expect(within - without).toBeLessThan(-20);
  });

  test('listen plays what the module adds, and nothing else', () => {
    const x = mix(tone(60), tone(1000));
    const whole = settled(enhance(x, 160, { 'bass.generator': generator }));
    expect(db(amplitudeAt(harmonics({}, x), 1000))).toBeLessThan(-60);
    expect(amplitudeAt(harmonics({}, x), 240)).toBeCloseTo(amplitudeAt(whole, 240), 4);
  });

  test('bass that is out of phase gets its harmonics too', () => {
    const [inPhase, outOfPhase] = [1, -1].map((right) => inStereo([tone(60), scale(tone(60), right)], {}));
    expect(rmsDb(outOfPhase[0])).toBeCloseTo(rmsDb(inPhase[0]), 1);
    expect(peak(minus(outOfPhase[0], outOfPhase[1]))).toBe(0);
  });

  test('separate channels each get the harmonics of their own bass', () => {
    const [left, right] = inStereo([tone(70), tone(95)], { 'bass.channels': 'separate' });
    expect(ratioDb(left, 380, 350)).toBeLessThan(-50);
    expect(ratioDb(right, 350, 380)).toBeLessThan(-50);
  });

  // ISO 226:2003 has 40 phon at 77.8 dB for 50 Hz and at 45.0 dB for 400 Hz, and 80 phon at 101.7 and 81.7 dB.
  test.each([
    [77.8, 45],
    [101.7, 81.7],
  ])('the loudness match plays 50 Hz at %f dB as harmonics of %f dB', (bassDb, equalDb) => {
    const [plain, matched] = [0, 100].map((match) =>
      rmsDb(
        harmonics(
          { 'bass.match': match, 'bass.playback': bassDb - db(0.2), 'bass.decay': 9 },
          tone(50),
          400 / Math.SQRT2,
        ),
      ),
    );
    expect(Math.abs(bassDb + matched - plain - equalDb)).toBeLessThan(1);
  });

  test('the editor is shown the harmonics', () => {
    const chain = new Chain({ rateHz: RATE, channels: 2 }, flat({ ...FIXED, 'bass.generator': generator }));
    const shown = [];
    chain.observe({ observe: (_input, _output, added) => shown.push(...added) });
    const [y] = play(chain, stereo(tone(100)));
    expect(ratioDb(settled(Float64Array.from(shown)), 100, 500)).toBeLessThan(-20);
    expect(amplitudeAt(settled(Float64Array.from(shown)), 500)).toBeCloseTo(amplitudeAt(settled(y), 500), 2);
  });
});

test.each([
  ['12', 0],
  ['24', 0],
  ['36', 0],
  ['48', 0],
  ['24', 41],
  ['24', 100],
])('the high-pass has a slope of %s, down to the %i percent that stays', (slope, keep) => {
  for (const ratio of [0.3, 0.6, 1]) {
    const y = enhance(tone(200 * ratio), 200, { 'bass.slope': slope, 'bass.keep': keep });
    const x = ratio ** (Number(slope) / 3);
    expect(db(amplitudeAt(settled(y), 200 * ratio) / 0.2)).toBeCloseTo(
      db(Math.sqrt((x + (keep / 100) ** 2) / (x + 1))),
      0,
    );
  }
});

test.each([
  [{}, []],
  [{ latency: 'low' }, ['bass.generator']],
  [{ 'bass.generator': 'rectifier', 'bass.balance': -50 }, ['bass.balance']],
  [{ 'bass.generator': 'boost', 'bass.match': 50 }, ['bass.match']],
  [{ 'bass.on': false, latency: 'low' }, []],
])('with %j, the user is told about %j', (parameters, ids) => {
  const notices = noticesFor(packSettings(flat({ ...FIXED, ...parameters })), { rateHz: RATE, channels: 2 });
  expect(notices.map(({ parameter }) => parameter)).toEqual(ids);
});
