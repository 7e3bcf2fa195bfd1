import { withstands } from '../withstands.ts';

withstands('natural widening', { 'widen.on': true, 'widen.method': 'natural' });
// These two spread a centred sound over taps up to 0.2 ms either side of the latency; widen.test.ts checks their phase.
withstands('fir widening', { 'widen.on': true, 'widen.method': 'fir' }, { lagFrames: 10 });
withstands('hrtf widening', { 'widen.on': true, 'widen.method': 'hrtf' }, { lagFrames: 10 });
