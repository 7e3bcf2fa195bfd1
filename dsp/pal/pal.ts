// Parametric array loudspeakers: the bass is prepared before the limiter, and the sound goes on its carrier after it.
import { OFF, type Module, type Notice } from '../chain/module.ts';
import { choiceOf, PARAMETERS, slotOf } from '../parameters/table.ts';
import { rangeOf } from '../parameters/values.ts';
import {
  BANDWIDTH,
  bandwidthHz,
  carrierIsOn,
  carrierMisfit,
  CARRIER,
  MODULATION,
  ON,
  PREVIEW,
  schemeOf,
  SCHEMES,
} from './carrier.ts';
import { Drive } from './drive.ts';
import { Equalised } from './emitter.ts';
import { GengBass } from './geng.ts';
import { Preview } from './preview.ts';
import { ATSR, EXP2, ShiBass } from './shi.ts';

const BASS = slotOf('pal.bass');
const HARMONIC = choiceOf('pal.bass', 'harmonic');
const SSB = choiceOf('pal.modulation', 'ssb');
const [LOWEST_CARRIER_HZ] = rangeOf(PARAMETERS[CARRIER]);

export const palPreprocessing: Module = {
  // In the order of the choices of `pal.bass`.
  makers: (setup) => [
    () => new Equalised(setup),
    () => new Equalised(setup, new ShiBass(setup, ATSR)),
    () => new Equalised(setup, new ShiBass(setup, EXP2)),
    () => new Equalised(setup, new GengBass(setup)),
  ],

  select: (values) => (values[ON] === 0 ? OFF : values[BASS] | 0),

  notices(values, { lowLatency }) {
    if (!lowLatency || values[ON] === 0 || values[BASS] !== HARMONIC) return [];
    const text = 'At low latency the harmonic method cannot look ahead, so it follows new notes and levels later.';
    return [{ parameter: 'pal.bass', text }];
  },
};

export const palModulator: Module = {
  // A preview for each scheme, and then a drive for each that the rate and the latency allow.
  makers(setup) {
    const carried = setup.rateHz > 2 * LOWEST_CARRIER_HZ ? SCHEMES : [];
    const causal = carried.filter((scheme) => scheme === 'dsb' || scheme === 'sqrt');
    return [
      ...SCHEMES.map((scheme) => () => new Preview(setup, scheme)),
      ...(setup.lowLatency ? causal : carried).map((scheme) => () => new Drive(setup, scheme)),
    ];
  },

  select(values, mode) {
    if (values[ON] === 0) return OFF;
    const index = SCHEMES.indexOf(schemeOf(values, mode.lowLatency));
    if (values[PREVIEW] !== 0) return index;
    return carrierIsOn(values, mode) ? SCHEMES.length + index : OFF;
  },

  notices(values, mode) {
    const misfit = carrierMisfit(values, mode.rateHz);
    if (misfit) {
      const text = `${misfit.reason}, so the output is not modulated. Use a rate of ${misfit.rateHz} Hz.`;
      return [{ parameter: 'pal.modulation', text }];
    }
    if (palModulator.select(values, mode) === OFF) return [];
    const notices: Notice[] = [];
    if (mode.lowLatency && values[MODULATION] === SSB) {
      const text = 'A single sideband needs full latency. Square-root modulation stands in, with both sidebands.';
      notices.push({ parameter: 'pal.modulation', text });
    }
    const usedHz = bandwidthHz(values, schemeOf(values, mode.lowLatency));
    if (usedHz < Math.floor(values[BANDWIDTH])) {
      const text = `The bandwidth is held to ${usedHz} Hz, to keep the lower sideband out of hearing.`;
      notices.push({ parameter: 'pal.bandwidth', text });
    }
    return notices;
  },
};
