import { Chain } from '../../dsp/chain/chain.ts';
import { FLAT_PARAMETERS } from '../../dsp/parameters/settings.ts';
import { concat, RATE } from './signals.ts';

/** The settings of `flat` with some parameters changed. */
export const flat = (parameters = {}, loudspeaker = undefined) => ({
  parameters: { ...FLAT_PARAMETERS, ...parameters },
  loudspeaker,
});

/** Runs a sound through a chain. The result lags by the chain's latency. */
export function play(chain, sound) {
  const output = sound.map((x) => new Float64Array(x.length));
  chain.process(sound, output);
  return output;
}

/** A sound through `flat` with some parameters changed, in time with the input. */
export function render(sound, parameters, { rate = RATE, loudspeaker = undefined } = {}) {
  const chain = new Chain({ rateHz: rate, channels: sound.length }, flat(parameters, loudspeaker));
  const padded = sound.map((x) => concat(x, new Float64Array(chain.latencyFrames)));
  return play(chain, padded).map((y) => y.subarray(chain.latencyFrames));
}
