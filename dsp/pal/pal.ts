// Parametric array loudspeakers: the bass is prepared before the limiter, and the signal goes on its carrier after it.
import type { Method, Module, Notice } from '../chain/module.ts';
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
  schemesAt,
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
  methods: () => [
    { name: 'equaliser alone', when: { 'pal.bass': 'off' }, create: (setup) => new Equalised(setup) },
    { name: 'atsr', when: { 'pal.bass': 'atsr' }, create: (setup) => new Equalised(setup, new ShiBass(setup, ATSR)) },
    { name: 'exp2', when: { 'pal.bass': 'exp2' }, create: (setup) => new Equalised(setup, new ShiBass(setup, EXP2)) },
    {
      name: 'harmonic',
      when: { 'pal.bass': 'harmonic' },
      create: (setup) => new Equalised(setup, new GengBass(setup)),
    },
  ],

  isOn: (values) => values[ON] !== 0,

  notices(values, { lowLatency }) {
    if (!lowLatency || values[ON] === 0 || values[BASS] !== HARMONIC) return [];
    const text = 'At low latency the harmonic method cannot look ahead, so it follows new notes and levels later.';
    return [{ parameter: 'pal.bass', text }];
  },
};

export const palModulator: Module = {
  methods({ rateHz, lowLatency }) {
    const previews = schemesAt(lowLatency).map(({ scheme, when }): Method => ({
      name: `${scheme} preview`,
      when: { ...when, 'pal.preview': true },
      create: (setup) => new Preview(setup, scheme),
    }));
    const drives = schemesAt(lowLatency).map(({ scheme, when }): Method => ({
      name: `${scheme} drive`,
      when,
      create: (setup) => new Drive(setup, scheme),
    }));
    return rateHz > 2 * LOWEST_CARRIER_HZ ? [...previews, ...drives] : previews;
  },

  isOn: (values, mode) => values[ON] !== 0 && (values[PREVIEW] !== 0 || carrierIsOn(values, mode)),

  notices(values, mode) {
    const misfit = carrierMisfit(values, mode.rateHz);
    if (misfit) {
      const text = `${misfit.reason}, so the output is not modulated. Use a rate of ${misfit.rateHz} Hz.`;
      return [{ parameter: 'pal.modulation', text }];
    }
    if (!palModulator.isOn(values, mode)) return [];
    const notices: Notice[] = [];
    if (mode.lowLatency && values[MODULATION] === SSB) {
      const text =
        'A single sideband needs full latency. It falls back to square-root modulation, with both sidebands.';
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
