import { OFF, type Module } from '../chain/module.ts';

export const bass: Module = { create: () => [], select: () => OFF };
