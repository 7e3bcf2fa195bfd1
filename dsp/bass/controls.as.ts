import { clamp, dbToGain } from '../blocks/maths.ts';
import { extensionDbOf } from '../correction/curves.ts';
import { RESPONSE_HZ } from '../loudspeaker/points.ts';
import * as SLOT from '../parameters/slots.generated.ts';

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
  cutoffHz: f64 = 0;
  /** The top of the bass that gets harmonics, the foot of their band, and HFIL's corner. At the fixed level, all are the cutoff. */
  sourceHz: f64 = 0;
  bandHz: f64 = 0;
  highpassHz: f64 = 0;
  /** How many harmonics adaptive bass gives a note. */
  bandOrders: f64 = 0;
  /** The correction's amount from 0 to 1, which is 0 while it is off; and how far it lifts the bass at present. */
  corrected: f64 = 0;
  liftDb: f64 = 0;
  lowestHz: f64 = 0;
  gain: f64 = 0;
  decayDbPerOctave: f64 = 0;
  oddGain: f64 = 0;
  evenGain: f64 = 0;
  keptGain: f64 = 0;
  highpassSections: i32 = 0;
  /** 0 to 1. */
  match: f64 = 0;
  playbackDb: f64 = 0;
  /** 0 while the harmonics play alone. */
  directGain: f64 = 0;

  constructor(readonly adaptive: boolean) {}

  read(values: Float64Array): void {
    this.cutoffHz = this.sourceHz = this.bandHz = this.highpassHz = values[SLOT.speakerCutoff];
    this.gain = dbToGain(values[SLOT.bassGain]);
    this.decayDbPerOctave = values[SLOT.bassDecay];
    this.oddGain = Math.min(1, 1 - values[SLOT.bassBalance] / 100);
    this.evenGain = Math.min(1, 1 + values[SLOT.bassBalance] / 100);
    this.keptGain = values[SLOT.bassKeep] / 100;
    this.highpassSections = i32(values[SLOT.bassSlope]) + 1;
    this.match = values[SLOT.bassMatch] / 100;
    this.playbackDb = values[SLOT.bassPlayback];
    this.corrected = (values[SLOT.correctionOn] * values[SLOT.correctionAmount]) / 100;
    this.directGain = 1 - values[SLOT.bassListen];
    if (this.adaptive) this.readAdaptive(values);
    this.lowestHz = Math.min(values[SLOT.bassLowest], Math.SQRT1_2 * this.sourceHz);
  }

  private readAdaptive(values: Float64Array): void {
    const cutoffHz = this.cutoffHz;
    this.sourceHz = Math.min(cutoffHz, TRUE_BASS_HZ);
    this.bandHz = BAND_START * cutoffHz;
    this.bandOrders = Math.max(MIN_BAND_ORDERS, BAND_ORDERS * 2 ** (1 - this.decayDbPerOctave / USUAL_DECAY_DB));
    this.match = 0;

    const extensionDb = values[SLOT.correctionOn] * extensionDbOf(values);
    const downDb = Math.max(UNPLAYABLE_DB, extensionDb + BEYOND_EXTENSION_DB);
    const ofBoxHz = cutoffHz * dbToGain(-downDb / 2);
    // A measured curve may fall more gently. Each sixth of an octave that it still plays, coming down, lowers the corner.
    let octaves = 0.0;
    for (let point = RESPONSE_HZ.length - 1, playing = 1.0; point >= 0; point--) {
      const under = clamp(6 * Math.log2(ofBoxHz / RESPONSE_HZ[point]), 0, 1);
      const plays = Math.max(0, (values[SLOT.responseDb + point] + downDb) / 2);
      playing = Math.min(playing, Math.max(1 - under, plays));
      octaves += (under * playing) / 6;
    }
    this.highpassHz = ofBoxHz * 0.5 ** (Math.min(1, octaves) * values[SLOT.hasResponse]);
  }
}
