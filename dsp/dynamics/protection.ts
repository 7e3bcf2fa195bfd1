import { OFF, type Module } from '../chain/module.ts';

export const protection: Module = { create: () => [], select: () => OFF };
