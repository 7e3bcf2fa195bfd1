import { OFF, type Module } from '../chain/module.ts';

export const limiter: Module = { create: () => [], select: () => OFF };
