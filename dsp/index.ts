// The package's entry `bantam`. Whatever stands here is promised to every later release: see docs/library.md.
export { Bantam, render } from './bantam.ts';
export type { Channels } from './blocks/block.ts';
export type { Format, Notice } from './chain/module.ts';
export type { LoudspeakerModel } from './loudspeaker/profile.ts';
export { loudspeakerResponse } from './loudspeaker/response.ts';
export { LoudnessMeter } from './meters/loudness.ts';
export { TruePeakMeter } from './meters/true-peak.ts';
export type { Parameter, PlainValue } from './parameters/parameter.ts';
export type { Settings } from './parameters/settings.ts';
export { PARAMETERS } from './parameters/table.ts';
