import { expect, test } from 'vitest';
import { readCalibration } from '../../../presets/sweep/calibration.ts';

const POINTS = [20, 50, 200, 1000, 5000, 10000, 20000].map((hz, at) => [hz, [-3.2, -0.7, 0.1, 0, 1.25, 2.5, -1][at]]);
const rows = (line, end = '\n') => POINTS.map(([hz, db]) => line(hz, db) + end).join('');

test.each([
  [
    'miniDSP',
    `"Sens Factor =-1.234dB, AGain =18dB, SERNO: 7000001"\r\n${rows((hz, db) => `${hz}.000\t${db}`, '\r\n')}`,
  ],
  [
    'miniDSP at 90°',
    `"Sens Factor =-.52dB, SERNO: 7000001"\n"Auto-generated 90-degree calibration file"\n${rows((hz, db) => `${hz}\t${db}`)}`,
  ],
  ['Dayton', `*1000Hz\t-38.5\r\n\t\r\n${rows((hz, db) => `${hz}.00\t${db}`, '\r\n')}`],
  ['REW', `* Measured 12 11 2024\nSensitivity -12.3 dBFS\n${rows((hz, db) => `${hz} ${db} ${hz / 500 - 9}`)}`],
  ['REW with commas', rows((hz, db) => `${hz}, ${db}, 0.0`)],
  ['a spreadsheet', `\ufeffFrequenz (kHz);dB\n${rows((hz, db) => `${hz / 1000};${db}`.replaceAll('.', ','))}`],
])('the calibration of %s is read', (_, text) => {
  expect(readCalibration(text, 'mic.txt').points).toEqual(POINTS);
});

test.each([
  ['some words', /not a microphone's calibration: it needs at least 5 rows/],
  [rows((hz, db) => `${hz} ${db + 85}`), /85 dB at 1 kHz/],
  [rows((hz) => `${hz} ${hz < 300 ? -25 : 0}`), /at 200 Hz it is over 15 dB/],
  [rows((hz, db) => `${hz / 1000} ${db}`), /does not hold frequencies/],
])('another file is refused with the reason (%#)', (text, message) => {
  expect(() => readCalibration(text, 'mic.txt')).toThrow(message);
});
