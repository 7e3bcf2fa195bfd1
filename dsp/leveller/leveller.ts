import type { Module } from '../chain/module.ts';

export const leveller: Module = {
  when: { 'leveller.on': true },
  methods: () => [{ name: 'leveller', create: (kernels, setup) => kernels.createLeveller(setup) }],
};
