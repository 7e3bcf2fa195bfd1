import { OFF, type Module } from '../chain/module.ts';

export const audition: Module = { create: () => [], select: () => OFF };
