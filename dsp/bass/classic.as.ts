import { BandpassFilter } from '../blocks/iir.as.ts';
import { NEGLIGIBLE } from '../blocks/maths.ts';
import { butterworth, chebyshev, elliptic } from '../blocks/prototypes.as.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { doubles, Floats } from '../kernels/arrays.as.ts';
import { dot } from '../kernels/doubles.as.ts';
import { toDoubles, toFloats } from '../kernels/floats.as.ts';
import { Controls } from './controls.as.ts';
import { Device } from './devices.as.ts';
import { Generator, GeneratorSetup, MIN_POWER } from './generator.as.ts';
import { LoudnessMatch } from './loudness.as.ts';

/** Section 2.1.2: FIL1 spans three octaves at most. */
const WIDEST_RATIO = 8;
/** Section 2.1.4: FIL2 spans an octave. It does so at this fall-off, and half as much for every 12 dB/octave more. */
const OCTAVE_DECAY_DB = 9;

const POWER_MEMORY_MS = 45;
const GAIN_RISE_MS = 60;
const GAIN_FALL_MS = 10;
const LEVEL_SMOOTHING_MS = 10;
/** Adaptive bass takes a few high harmonics of deep notes alone, which the devices make weakly. */
const MAX_FIXED_MAKEUP = 100;
const MAX_ADAPTIVE_MAKEUP = 1000;
/** For the width of its band, which holds so many harmonics. */
const TYPICAL_NOTE_HZ = 60;
/** At the fixed level, the rest of FIL2's output lies under the cutoff, where the loudspeaker loses it. */
const HEARD_SHARE = 0.8;

/** The generator of Larsen and Aarts 2002: FIL1, a nonlinear device and FIL2, placed from the cutoff by section 2.1. */
export class ClassicGenerator extends Generator {
  /** The harmonics' amplitude over the bass's. */
  level: f64 = 0;
  /** FIL1 ends here, if that is under the source's top. */
  highestHz: f64 = Infinity;
  private readonly controls: Controls;
  private readonly blockMs: f64;
  private readonly rateHz: f64;
  private readonly fil1: BandpassFilter;
  private readonly device: Device;
  private readonly fil2: BandpassFilter;
  private readonly levelled: boolean;
  private readonly loudness: LoudnessMatch;
  private readonly samples: Float64Array;
  private readonly gain: Ramp = new Ramp();
  private readonly smoothedLevel: Ramp = new Ramp();
  /** What the filters were placed by. */
  private lowHz: f64 = 0;
  private highHz: f64 = 0;
  private bandHz: f64 = 0;
  private decayDbPerOctave: f64 = 0;
  private previousBass: f64 = 0;
  private bassPower: f64 = 0;
  /** Of the bass's change from frame to frame. Over `bassPower`, it tells the frequency. */
  private slopePower: f64 = 0;
  private harmonicPower: f64 = 0;

  /** Levelled, the filters have the third-order flanks of section 2.1; otherwise they are those of Appendix 3. */
  constructor(setup: GeneratorSetup, device: Device, levelled: boolean) {
    super();
    this.controls = setup.controls;
    this.blockMs = (1000 * setup.frames) / setup.rateHz;
    this.rateHz = setup.rateHz;
    this.fil1 = new BandpassFilter(levelled ? butterworth(3) : chebyshev(2, 1), setup.rateHz, 1);
    this.device = device;
    // Adaptive bass sets a level for its band, which the far stronger harmonics under it must not take up.
    const fil2 = levelled ? butterworth(setup.controls.adaptive ? 6 : 3) : elliptic(3, 3, 30);
    this.fil2 = new BandpassFilter(fil2, setup.rateHz, 1);
    this.levelled = levelled;
    this.loudness = new LoudnessMatch(setup.controls);
    this.samples = doubles(setup.frames);
  }

  reset(): void {
    this.fil1.reset();
    this.device.reset();
    this.fil2.reset();
    this.previousBass = this.bassPower = this.slopePower = this.harmonicPower = 0;
    this.gain.target = 1;
    this.gain.reset();
    this.smoothedLevel.target = this.level = this.controls.adaptive ? 0 : 1;
    this.smoothedLevel.reset();
  }

  process(input: Floats, output: Floats): void {
    const samples = this.samples;
    const smoothedLevel = this.smoothedLevel;
    this.placeFilters();
    toDoubles(input, samples);
    this.fil1.process(samples, samples);
    this.measureBass();
    this.device.process(samples);
    this.fil2.process(samples, samples);
    this.followLevel();
    this.gain.advance();
    this.gain.scale(samples);
    smoothedLevel.target += (this.blockMs / LEVEL_SMOOTHING_MS) * (this.level + NEGLIGIBLE - smoothedLevel.target);
    smoothedLevel.advance();
    smoothedLevel.scale(samples);
    toFloats(samples, output);
  }

  private placeFilters(): void {
    const controls = this.controls;
    const bandHz = controls.bandHz;
    const highHz = Math.min(controls.sourceHz, this.highestHz);
    const lowHz = Math.max(controls.lowestHz, highHz / WIDEST_RATIO);
    const unmoved = this.lowHz === lowHz && this.highHz === highHz && this.bandHz === bandHz;
    if (unmoved && this.decayDbPerOctave === controls.decayDbPerOctave) return;
    this.lowHz = lowHz;
    this.highHz = highHz;
    this.bandHz = bandHz;
    this.decayDbPerOctave = controls.decayDbPerOctave;
    const octaves = 2 ** ((OCTAVE_DECAY_DB - this.decayDbPerOctave) / 12);
    const topHz = controls.adaptive ? bandHz + TYPICAL_NOTE_HZ * controls.bandOrders : bandHz * 2 ** octaves;
    this.fil1.setEdges(lowHz, highHz);
    this.fil2.setEdges(bandHz, topHz);
  }

  private measureBass(): void {
    const samples = this.samples;
    let previous = this.previousBass;
    let energy = 0.0;
    let slopeEnergy = 0.0;
    for (let n = 0; n < samples.length; n++) {
      const x = samples[n];
      energy += x * x;
      slopeEnergy += (x - previous) * (x - previous);
      previous = x;
    }
    this.previousBass = previous;
    this.bassPower = this.averaged(this.bassPower, energy);
    this.slopePower = this.averaged(this.slopePower, slopeEnergy);
  }

  /** A mean power, after one more block's energy. */
  private averaged(power: f64, energy: f64): f64 {
    return power + (this.blockMs / POWER_MEMORY_MS) * (energy / this.samples.length - power) + NEGLIGIBLE;
  }

  /** Steers the gain to where the harmonics have the power of the bass, whatever the device and the note. */
  private followLevel(): void {
    const bassPower = this.bassPower;
    this.harmonicPower = this.averaged(this.harmonicPower, dot(this.samples, this.samples));
    if (bassPower < MIN_POWER) return;
    const hz = (Math.sqrt(this.slopePower / bassPower) * this.rateHz) / (2 * Math.PI);
    const ratio = (this.makeup() * this.loudness.gainFor(hz, Math.sqrt(2 * bassPower))) / this.gain.target;
    // The harmonics start later than the bass. The limit keeps that from winding the gain up at each onset.
    this.gain.target *= 1 + (Math.min(ratio, 3) - 1) * (this.blockMs / (ratio > 1 ? GAIN_RISE_MS : GAIN_FALL_MS));
  }

  private makeup(): f64 {
    if (!this.levelled) return 1;
    if (this.controls.adaptive) return Math.min(MAX_ADAPTIVE_MAKEUP, Math.sqrt(this.bassPower / this.harmonicPower));
    return Math.min(MAX_FIXED_MAKEUP, Math.sqrt(this.bassPower / (HEARD_SHARE * this.harmonicPower)));
  }
}
