import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createTapBuffer, HEADER } from '../../../dsp/analysis/tap.ts';
import { Chain } from '../../../dsp/chain/chain.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { PARAMETERS } from '../../../dsp/parameters/table.ts';
import { toPlain } from '../../../dsp/parameters/values.ts';
import { viewExchange } from '../../../plugin/audio/exchange.ts';
import { variation } from '../../../plugin/audio/material.ts';
import { warmRunner } from '../../../plugin/audio/warm-up.ts';
import { NODE_FLAGS } from '../../../plugin/node-flags.ts';
import { allocatedBytes } from '../../dsp/withstands.ts';
import { peak } from '../../support/analysis.ts';
import { play } from '../../support/render.ts';
import { minus, mix, noise, sine } from '../../support/signals.ts';

test.each([
  [48000, 2, 'full'],
  [44100, 2, 'low'],
  [8000, 1, 'full'],
  [384000, 2, 'full'],
])(
  'leaves no trace in the sound or the meters at %i Hz, with %i channels and %s latency',
  (rateHz, channels, latency) => {
    const values = packSettings({ parameters: { latency } });
    const tap = createTapBuffer();
    const header = new Int32Array(tap);
    header[HEADER.listening] = 1;
    const warm = warmRunner({ rateHz, channels }, viewExchange(new ArrayBuffer(2 ** 17)), tap).chain;
    expect(header[HEADER.written]).toBe(0);
    const fresh = new Chain({ rateHz, channels });
    const sound = [1, 2]
      .slice(0, channels)
      .map((seed) => mix(sine(70, 0.2, 0.5, rateHz), noise(0.2, 0.1, seed, rateHz)));
    for (let turn = 0; turn < 24; turn++) {
      const [actual, expected] = [warm, fresh].map((chain) => {
        chain.setAll(variation(values, turn));
        if (turn === 0) chain.reset();
        return play(chain, sound)[0];
      });
      expect(peak(minus(actual, expected)), `variation ${turn}`).toBe(0);
    }
  },
);

test.each([
  { rateHz: 48000, channels: 2, latency: 'full' },
  { rateHz: 44100, channels: 2, latency: 'low' },
  { rateHz: 96000, channels: 1, latency: 'full', earlierRateHz: 48000 },
])('leaves nothing to compile and nothing that allocates: %j', (setup) => {
  const script = join(import.meta.dirname, 'cold-code.ts');
  const trace = execFileSync(process.execPath, [...NODE_FLAGS, script, JSON.stringify(setup)], { maxBuffer: 1e8 });
  expect(String(trace).match(/^\[(bailout|compiling).*|;;; deoptimize at.*/gm)).toBeNull();
  // The reading itself takes a few kilobytes.
  expect(Number(String(trace).match(/^allocated (-?\d+)/m)[1])).toSatisfy((bytes) => bytes >= 0 && bytes < 16000);
});

// V8 compiles shared code otherwise once it has seen many classes, so each module alone does not show this.
test('all the modules together allocate nothing', () => {
  const settings = Array.from({ length: 24 }, (_, turn) => {
    const values = variation(packSettings({}), turn);
    return {
      parameters: Object.fromEntries(
        PARAMETERS.map((parameter, slot) => [parameter.id, toPlain(parameter, values[slot])]),
      ),
    };
  });
  expect(allocatedBytes(settings)).toBe(0);
});
