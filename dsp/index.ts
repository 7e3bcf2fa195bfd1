// The package's entry `bantam`. Every export here stays compatible in later releases: see docs/library.md.
import type { Parameter } from './parameters/parameter.ts';
import { PARAMETERS as TABLE } from './parameters/table.ts';

export { Bantam, render, type Notice } from './bantam.ts';
export type { Channels } from './blocks/block.ts';
export type { Format } from './chain/module.ts';
export type { LoudspeakerModel } from './loudspeaker/profile.ts';
export { loudspeakerResponse } from './loudspeaker/response.ts';
export { LoudnessMeter } from './meters/loudness.ts';
export { TruePeakMeter } from './meters/true-peak.ts';
export type { Parameter, PlainValue } from './parameters/parameter.ts';
export type { Settings } from './parameters/settings.ts';

/** Its ids are strings here, since a later release may add to them. */
export const PARAMETERS: readonly Parameter[] = TABLE;
