import { expect, test } from 'vitest';
import { Chain } from '../../../dsp/chain/chain.ts';
import { packSettings } from '../../../dsp/parameters/settings.ts';
import { PARAMETERS } from '../../../dsp/parameters/table.ts';
import { toPlain } from '../../../dsp/parameters/values.ts';
import { viewExchange } from '../../../plugin/audio/exchange.ts';
import { variation } from '../../../plugin/audio/material.ts';
import { Player } from '../../../plugin/audio/player.ts';
import { warmUp } from '../../../plugin/audio/warm-up.ts';
import { allocatedBytes } from '../../dsp/withstands.ts';
import { peak } from '../../support/analysis.ts';
import { play } from '../../support/render.ts';
import { minus, mix, noise, sine } from '../../support/signals.ts';

test.each([
  [48000, 2, 'full'],
  [44100, 2, 'low'],
  [8000, 1, 'full'],
  [192000, 1, 'full'],
])('leaves no trace in the sound at %i Hz, with %i channels and %s latency', (rateHz, channels, latency) => {
  const values = packSettings({ parameters: { latency } });
  const [warm, fresh] = [0, 1].map(() => new Chain({ rateHz, channels }));
  warmUp(new Player(warm, viewExchange(new ArrayBuffer(2 ** 17))), values);
  const sound = [1, 2].slice(0, channels).map((seed) => mix(sine(70, 0.2, 0.5, rateHz), noise(0.2, 0.1, seed, rateHz)));
  for (let turn = 0; turn < 24; turn++) {
    const [actual, expected] = [warm, fresh].map((chain) => {
      chain.setAll(variation(values, turn));
      if (turn === 0) chain.reset();
      return play(chain, sound)[0];
    });
    expect(peak(minus(actual, expected)), `variation ${turn}`).toBe(0);
  }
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
