import { OFF, type Module } from '../chain/module.ts';

export const palPreprocessing: Module = { create: () => [], select: () => OFF };
export const palModulator: Module = { create: () => [], select: () => OFF };
