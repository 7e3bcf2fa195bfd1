import type { Module } from '../chain/module.ts';

export const protection: Module = {
  when: { 'protect.on': true },
  methods: () => [{ name: 'protection', create: (kernels, setup) => kernels.createProtection(setup) }],
};

export const limiter: Module = {
  when: { 'limiter.on': true },
  methods: () => [
    {
      name: 'two-band',
      when: { 'limiter.method': 'two-band' },
      create: (kernels, setup) => kernels.createLimiter(setup, true),
    },
    { name: 'wideband', create: (kernels, setup) => kernels.createLimiter(setup, false) },
  ],
};
