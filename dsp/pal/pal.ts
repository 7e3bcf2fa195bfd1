// Parametric array loudspeakers: the bass is prepared before the limiter, and the signal goes on its carrier after it.
import type { Choices, Method, Module, Notice } from '../chain/module.ts';
import * as CHOICE from '../parameters/choices.generated.ts';
import * as SLOT from '../parameters/slots.generated.ts';
import { PARAMETERS } from '../parameters/table.ts';
import { rangeOf } from '../parameters/values.ts';
import { bandwidthHz, DSB, LOWER, schemeOf, SQRT, UPPER, wantsCarrier } from './carrier.ts';
import { carrierMisfit } from './misfit.ts';

const [LOWEST_CARRIER_HZ] = rangeOf(PARAMETERS[SLOT.palCarrier]);
const [, HIGHEST_HARMONIC] = rangeOf(PARAMETERS[SLOT.palHarmonics]);

type Scheme = readonly [name: string, scheme: number, when: Choices];
const CAUSAL_SCHEMES: readonly Scheme[] = [
  ['dsb', DSB, { 'pal.modulation': ['none', 'dsb'] }],
  ['sqrt', SQRT, {}],
];
const ALL_SCHEMES: readonly Scheme[] = [
  ['upper', UPPER, { 'pal.modulation': 'ssb', 'pal.sideband': 'upper' }],
  ['lower', LOWER, { 'pal.modulation': 'ssb', 'pal.sideband': 'lower' }],
  ...CAUSAL_SCHEMES,
];

export const palPreprocessing: Module = {
  when: { 'pal.on': true },

  methods: () => [
    {
      name: 'equaliser alone',
      when: { 'pal.bass': 'off' },
      create: (kernels, setup) => kernels.createEmitterEqualiser(setup),
    },
    { name: 'atsr', when: { 'pal.bass': 'atsr' }, create: (kernels, setup) => kernels.createShiBass(setup, true) },
    { name: 'exp2', when: { 'pal.bass': 'exp2' }, create: (kernels, setup) => kernels.createShiBass(setup, false) },
    { name: 'harmonic', create: (kernels, setup) => kernels.createGengBass(setup, HIGHEST_HARMONIC) },
  ],

  notices(values, { lowLatency }) {
    if (!lowLatency || values[SLOT.palOn] === 0 || values[SLOT.palBass] !== CHOICE.palBassHarmonic) return [];
    const text = 'At low latency the harmonic method cannot look ahead, so it follows new notes and levels later.';
    return [{ parameter: 'pal.bass', text }];
  },
};

export const palModulator: Module = {
  when: { 'pal.on': true },

  methods({ rateHz, lowLatency }) {
    const schemes = lowLatency ? CAUSAL_SCHEMES : ALL_SCHEMES;
    const previews = schemes.map(([name, scheme, when]): Method => ({
      name: `${name} preview`,
      when: { ...when, 'pal.preview': true },
      create: (kernels, setup) => kernels.createPreview(setup, scheme),
    }));
    const drives = schemes.map(([name, scheme, when]): Method => ({
      name: `${name} drive`,
      when: { ...when, ultrasonic: true },
      create: (kernels, setup) => kernels.createDrive(setup, scheme),
    }));
    return rateHz > 2 * LOWEST_CARRIER_HZ ? [...previews, ...drives] : previews;
  },

  notices(values, mode) {
    const misfit = carrierMisfit(values, mode.rateHz);
    if (misfit) {
      const text = `${misfit.reason}, so the output is not modulated. Use a rate of ${misfit.rateHz} Hz.`;
      return [{ parameter: 'pal.modulation', text }];
    }
    if (values[SLOT.palOn] === 0 || (values[SLOT.palPreview] === 0 && !wantsCarrier(values))) return [];
    const notices: Notice[] = [];
    if (mode.lowLatency && values[SLOT.palModulation] === CHOICE.palModulationSsb) {
      const text =
        'A single sideband needs full latency. It falls back to square-root modulation, with both sidebands.';
      notices.push({ parameter: 'pal.modulation', text });
    }
    const usedHz = bandwidthHz(values, schemeOf(values, mode.lowLatency));
    if (usedHz < Math.floor(values[SLOT.palBandwidth])) {
      const text = `The bandwidth is held to ${usedHz} Hz, to keep the lower sideband out of hearing.`;
      notices.push({ parameter: 'pal.bandwidth', text });
    }
    return notices;
  },
};
