import { NEPERS_PER_DB } from '../blocks/block.ts';
import { PROFILE, RESPONSE_HZ } from '../loudspeaker/profile.ts';
import { PROFILE_SLOT } from '../parameters/settings.ts';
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
const CORRECTION_ON = slotOf('correction.on');
const CORRECTION_AMOUNT = slotOf('correction.amount');
const EXTENSION = slotOf('correction.extension');

/** Adaptive bass takes notes up to here. Higher ones are voices and guitars as often as not, and have harmonics of their own. */
const TRUE_BASS_HZ = 115;
/** Its harmonics start at this multiple of the cutoff: lower ones carry the pitch better, and cover less of a voice. */
const BAND_START = 0.72;
/** There are this many at the default fall-off, and twice as many for each 9 dB an octave less. */
const BAND_ORDERS = 3.4;
const MIN_BAND_ORDERS = 2.6;
const USUAL_DECAY_DB = 9;
/** Its high-pass is where the loudspeaker is this far down, or this much further than the correction lifts. */
const UNPLAYABLE_DB = 20;
const BEYOND_EXTENSION_DB = 8;

/** The module's parameters in the units that its parts work in. */
export class Controls {
  readonly adaptive: boolean;
  cutoffHz = 0;
  /** The top of the bass that gets harmonics, the foot of their band, and HFIL's corner. At the fixed level, all are the cutoff. */
  sourceHz = 0;
  bandHz = 0;
  highpassHz = 0;
  /** How many harmonics adaptive bass gives a note. */
  bandOrders = NaN;
  /** The correction's amount from 0 to 1, which is 0 while it is off; and how far it lifts the bass at present, as a gain in power. */
  corrected = NaN;
  lift = NaN;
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

  constructor(adaptive: boolean) {
    this.adaptive = adaptive;
  }

  read(values: Float64Array): void {
    this.cutoffHz = this.sourceHz = this.bandHz = this.highpassHz = values[CUTOFF];
    this.gain = Math.exp(values[GAIN] * NEPERS_PER_DB);
    this.decayDbPerOctave = values[DECAY];
    this.oddGain = Math.min(1, 1 - values[BALANCE] / 100);
    this.evenGain = Math.min(1, 1 + values[BALANCE] / 100);
    this.keptGain = values[KEEP] / 100;
    this.highpassSections = (values[SLOPE] | 0) + 1;
    this.match = values[MATCH] / 100;
    this.playbackDb = values[PLAYBACK];
    this.corrected = (values[CORRECTION_ON] * values[CORRECTION_AMOUNT]) / 100;
    this.directGain = 1 - values[LISTEN];
    if (this.adaptive) this.readAdaptive(values);
    this.lowestHz = Math.min(values[LOWEST], Math.SQRT1_2 * this.sourceHz);
  }

  private readAdaptive(values: Float64Array): void {
    const { cutoffHz } = this;
    this.sourceHz = Math.min(cutoffHz, TRUE_BASS_HZ);
    this.bandHz = BAND_START * cutoffHz;
    const orders = BAND_ORDERS * Math.exp(Math.LN2 * (1 - this.decayDbPerOctave / USUAL_DECAY_DB));
    this.bandOrders = Math.max(MIN_BAND_ORDERS, orders);
    this.match = 0;

    const downDb = Math.max(UNPLAYABLE_DB, values[CORRECTION_ON] * values[EXTENSION] + BEYOND_EXTENSION_DB);
    const ofBoxHz = cutoffHz * Math.exp((-downDb * NEPERS_PER_DB) / 2);
    // A measured curve may fall more gently. Each sixth of an octave that it still plays, coming down, lowers the corner.
    let octaves = 0;
    for (let point = RESPONSE_HZ.length - 1, playing = 1; point >= 0; point--) {
      const under = Math.max(0, Math.min(1, 6 * Math.log2(ofBoxHz / RESPONSE_HZ[point])));
      const plays = Math.max(0, (values[PROFILE_SLOT + PROFILE.responseDb + point] + downDb) / 2);
      playing = Math.min(playing, Math.max(1 - under, plays));
      octaves += (under * playing) / 6;
    }
    this.highpassHz = ofBoxHz * Math.exp(-Math.LN2 * Math.min(1, octaves) * values[PROFILE_SLOT + PROFILE.hasResponse]);
  }
}
