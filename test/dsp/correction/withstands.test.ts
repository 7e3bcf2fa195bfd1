import { LAPTOP_CURVE } from '../loudspeaker/curves.ts';
import { withstands } from '../withstands.ts';

// A minimum-phase filter may put its peak a frame or two late.
withstands('correction', { 'correction.on': true }, { loudspeaker: { response: LAPTOP_CURVE }, lagFrames: 2 });
