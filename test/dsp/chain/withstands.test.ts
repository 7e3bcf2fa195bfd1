import { withstands } from '../withstands.ts';

withstands('output gain', { 'output.gain': 3 });
