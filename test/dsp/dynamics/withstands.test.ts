import { withstands } from '../withstands.ts';

// The low limits keep them at work on the common test signal.
const LIMITER = { 'limiter.on': true, 'limiter.ceiling': -14 };
withstands('the two-band limiter', LIMITER);
withstands(
  'the wideband limiter',
  { ...LIMITER, 'limiter.method': 'wideband' },
  { only: ['limiter.ceiling', 'limiter.release'] },
);
withstands('protection', { 'protect.on': true, 'protect.limit': 20 }, { lagFrames: 1 });
