import { OFF, type Module } from '../chain/module.ts';

export const widen: Module = { create: () => [], select: () => OFF };
