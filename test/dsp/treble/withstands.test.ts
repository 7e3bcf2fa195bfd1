import { withstands } from '../withstands.ts';
import { given } from './measures.ts';

// The common sound ends at 3 kHz, so this edge gives the methods something to work on.
withstands('adaptive treble', { ...given(3300), 'treble.method': 'adaptive' });
withstands('treble rectifier', { ...given(3300), 'treble.method': 'rectifier' });
