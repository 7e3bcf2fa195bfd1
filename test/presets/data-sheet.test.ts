import { expect, test } from 'vitest';
import { closedBox, relativeTravel, responseDb, sensitivityDb } from '../../presets/closed-box.ts';
import { presetFromDataSheet } from '../../presets/data-sheet.ts';
import { settingsOf } from '../../presets/format.ts';

// A driver in the paper's own terms (Larsen and Aarts 2002, Appendix 1), and the data sheet that its maker would print.
const [rho, c] = [1.204, 343.2];
const [bl, re, mass, spring, rm, area, volume, volts] = [4, 6, 0.004, 1500, 0.6, 0.003, 0.001, 5];
const omegaS = Math.sqrt(spring / mass);
const DRIVER = {
  fsHz: omegaS / (2 * Math.PI),
  qts: (omegaS * mass) / (rm + bl ** 2 / re),
  qes: (omegaS * mass * re) / bl ** 2,
  vasLitres: (1000 * rho * c ** 2 * area ** 2) / spring,
  reOhms: re,
  sdCm2: 1e4 * area,
  xmaxMm: 1,
  boxLitres: 1000 * volume,
  fullScaleVolts: volts,
};
const totalSpring = spring + (rho * c ** 2 * area ** 2) / volume;

/** Equations 8 and 10, for a voltage source. */
function travelMm(hz) {
  const omega = 2 * Math.PI * hz;
  const velocity = (bl * Math.SQRT2 * volts) / re / Math.hypot(rm + bl ** 2 / re, omega * mass - totalSpring / omega);
  return (1000 * velocity) / omega;
}

const box = closedBox(DRIVER);

test('resonance and efficiency are those of equations 13, 15 and 17', () => {
  expect(box.resonanceHz).toBeCloseTo(Math.sqrt(totalSpring / mass) / (2 * Math.PI), 6);
  expect(box.efficiency).toBeCloseTo((bl ** 2 * rho * area ** 2) / (re * 2 * Math.PI * c * mass ** 2), 9);
  expect(sensitivityDb(0.01)).toBeCloseTo(92.1, 0);
});

test.each([10, 80, 130, 400])('travel and response at %d Hz are those of the lumped circuit', (hz) => {
  expect(box.fullScaleTravelMm * relativeTravel(box, hz)).toBeCloseTo(travelMm(hz), 6);
  const acceleration = (at) => at ** 2 * travelMm(at);
  expect(responseDb(box, hz)).toBeCloseTo(20 * Math.log10(acceleration(hz) / acceleration(1e5)), 3);
});

test('the preset has the -3 dB point, and protects the cone', () => {
  const { parameters, loudspeaker } = settingsOf(presetFromDataSheet(DRIVER, { name: 'Box' }).preset);
  expect(responseDb(box, box.cutoffHz)).toBeCloseTo(-3.0103, 3);
  expect(parameters['speaker.cutoff']).toBe(Math.round(box.cutoffHz));
  expect(parameters['protect.on']).toBe(true);
  expect(loudspeaker.box.fullScaleExcursion).toBeCloseTo(travelMm(0.01), 6);
});

test('missing figures are not made up, and wrong ones are named', () => {
  const { preset, findings } = presetFromDataSheet({ fsHz: 200, qts: Math.SQRT1_2 }, { name: 'Box' });
  expect(preset.parameters['speaker.cutoff']).toBe(200);
  expect(settingsOf(preset).loudspeaker.box.fullScaleExcursion).toBeUndefined();
  expect(findings.join()).toMatch(/Efficiency: needs/);
  expect(() => presetFromDataSheet({ ...DRIVER, boxLitres: 0 }, { name: 'Box' })).toThrow(/boxLitres cannot be 0/);
  expect(() => presetFromDataSheet({ ...DRIVER, qes: 0.1 }, { name: 'Box' })).toThrow(/swapped/);
});
