import { LAPTOP_CURVE } from '../loudspeaker/curves.ts';
import { withstands } from '../withstands.ts';

withstands(
  'audition of a measured loudspeaker',
  { 'audition.speaker': true },
  { loudspeaker: { response: LAPTOP_CURVE }, lagFrames: 2 },
);
withstands('comparison', { 'audition.compare': true, 'limiter.on': true, 'limiter.ceiling': -14 });
