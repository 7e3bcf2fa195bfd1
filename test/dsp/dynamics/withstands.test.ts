import { withstands } from '../withstands.ts';

// The low limits keep both at work on the common test sound.
withstands('limiter', { 'limiter.on': true, 'limiter.ceiling': -14 });
withstands('protection', { 'protect.on': true, 'protect.limit': 20 }, { lagFrames: 1 });
