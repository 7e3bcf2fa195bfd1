import { OFF, type Module } from '../chain/module.ts';

export const treble: Module = { create: () => [], select: () => OFF };
