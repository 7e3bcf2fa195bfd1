import { withstands } from '../withstands.ts';

const on = (parameters) => ({ 'pal.on': true, 'pal.bass': 'off', ...parameters });

withstands('parametric atsr', on({ 'pal.bass': 'atsr' }), { lagFrames: 2 });
withstands('parametric harmonic', on({ 'pal.bass': 'harmonic' }));
// The filters that limit the bandwidth delay the preview by 0.2 ms.
withstands('parametric preview', on({ 'pal.modulation': 'sqrt', 'pal.preview': true }), {
  lagFrames: 12,
  loudspeaker: {
    response: [
      [100, -40],
      [1000, 0],
      [20000, 0],
    ],
  },
});
withstands('parametric ssb', on({ 'pal.modulation': 'ssb', 'pal.sideband': 'lower' }), {
  rate: 96000,
  lagFrames: null,
});
