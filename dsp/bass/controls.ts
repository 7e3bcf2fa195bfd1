import { NEPERS_PER_DB } from '../blocks/block.ts';
import { slotOf } from '../parameters/table.ts';

const CUTOFF = slotOf('speaker.cutoff');
const GAIN = slotOf('bass.gain');
const DECAY = slotOf('bass.decay');
const BALANCE = slotOf('bass.balance');
const LOWEST = slotOf('bass.lowest');
const KEEP = slotOf('bass.keep');
const SLOPE = slotOf('bass.slope');
const MATCH = slotOf('bass.match');
const PLAYBACK = slotOf('bass.playback');
const LISTEN = slotOf('bass.listen');

/** The module's parameters in the units that its parts work in. */
export class Controls {
  cutoffHz = 0;
  lowestHz = 0;
  gain = 0;
  decayDbPerOctave = 0;
  oddGain = 0;
  evenGain = 0;
  keptGain = 0;
  highpassSections = 0;
  /** 0 to 1. */
  match = 0;
  playbackDb = 0;
  /** 0 while the harmonics play alone. */
  directGain = 0;

  read(values: Float64Array): void {
    this.cutoffHz = values[CUTOFF];
    this.lowestHz = Math.min(values[LOWEST], Math.SQRT1_2 * this.cutoffHz);
    this.gain = Math.exp(values[GAIN] * NEPERS_PER_DB);
    this.decayDbPerOctave = values[DECAY];
    this.oddGain = Math.min(1, 1 - values[BALANCE] / 100);
    this.evenGain = Math.min(1, 1 + values[BALANCE] / 100);
    this.keptGain = values[KEEP] / 100;
    this.highpassSections = (values[SLOPE] | 0) + 1;
    this.match = values[MATCH] / 100;
    this.playbackDb = values[PLAYBACK];
    this.directGain = 1 - values[LISTEN];
  }
}
