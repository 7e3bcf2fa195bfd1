import { NEGLIGIBLE } from '../blocks/block.ts';
import { BandpassFilter } from '../blocks/iir.ts';
import { butterworth, chebyshev, elliptic } from '../blocks/prototypes.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Doubles, Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';
import type { Controls } from './controls.ts';
import type { Device } from './devices.ts';
import { SILENCE, type Generator, type GeneratorSetup } from './generator.ts';
import { LoudnessMatch } from './loudness.ts';

/** FIL1 and FIL2: third-order flanks by section 2.1, or those of Appendix 3. */
const PROTOTYPES = {
  levelled: [butterworth(3), butterworth(3)],
  paper: [chebyshev(2, 1), elliptic(3, 3, 30)],
};
/** Adaptive bass sets a level for its band, which the far stronger harmonics under it must not take up. */
const STEEP_FIL2 = butterworth(6);
/** Section 2.1.2: FIL1 spans three octaves at most. */
const WIDEST_RATIO = 8;
/** Section 2.1.4: FIL2 spans an octave. It does so at this fall-off, and half as much for every 12 dB/octave more. */
const OCTAVE_DECAY_DB = 9;

const POWER_MEMORY_MS = 45;
const GAIN_RISE_MS = 60;
const GAIN_FALL_MS = 10;
const LEVEL_SMOOTHING_MS = 10;
/** Adaptive bass takes a few high harmonics of deep notes alone, which the devices make weakly. */
const MAX_MAKEUP = { fixed: 100, adaptive: 1000 };
/** For the width of its band, which holds so many harmonics. */
const TYPICAL_NOTE_HZ = 60;
/** The rest of FIL2's output lies under the cutoff, where the loudspeaker loses it. */
const HEARD_SHARE = { fixed: 0.8, adaptive: 1 };

/** The generator of Larsen and Aarts 2002: FIL1, a nonlinear device and FIL2, placed from the cutoff by section 2.1. */
export class ClassicGenerator implements Generator {
  readonly latencyFrames = 0;
  readonly inPhase = false;
  readonly sidechain = null;
  /** The harmonics' amplitude over the bass's. */
  level = NaN;
  /** FIL1 ends here, if that is under the source's top. */
  highestHz = Infinity;
  private readonly controls: Controls;
  private readonly kernels: Kernels;
  private readonly rateHz: number;
  private readonly fil1: BandpassFilter;
  private readonly device: Device;
  private readonly fil2: BandpassFilter;
  private readonly levelled: boolean;
  private readonly maxMakeup: number;
  private readonly heardShare: number = NaN;
  private readonly loudness: LoudnessMatch;
  private readonly samples: Doubles;
  private readonly gain: Ramp;
  private readonly smoothedLevel: Ramp;
  private decayDbPerOctave = 0;
  private previousBass = 0;
  private bassPower = 0;
  /** Of the bass's change from frame to frame. Over `bassPower`, it tells the frequency. */
  private slopePower = 0;
  private harmonicPower = 0;

  constructor({ arena, controls, rateHz, frames }: GeneratorSetup, device: Device, design: keyof typeof PROTOTYPES) {
    this.controls = controls;
    this.kernels = arena.kernels;
    this.rateHz = rateHz;
    this.fil1 = new BandpassFilter(arena, PROTOTYPES[design][0], rateHz, 1);
    this.device = device;
    this.fil2 = new BandpassFilter(arena, controls.adaptive ? STEEP_FIL2 : PROTOTYPES[design][1], rateHz, 1);
    const level = controls.adaptive ? 'adaptive' : 'fixed';
    this.maxMakeup = MAX_MAKEUP[level];
    this.heardShare = HEARD_SHARE[level];
    this.levelled = design === 'levelled';
    this.loudness = new LoudnessMatch(controls);
    this.samples = arena.doubles(frames);
    this.gain = new Ramp(arena);
    this.smoothedLevel = new Ramp(arena);
  }

  reset(): void {
    this.fil1.reset();
    this.device.reset();
    this.fil2.reset();
    this.previousBass = this.bassPower = this.slopePower = this.harmonicPower = 0;
    this.gain.target = 1;
    this.gain.reset();
    this.smoothedLevel.target = this.level = Number(!this.controls.adaptive);
    this.smoothedLevel.reset();
  }

  process(input: Floats, output: Floats): void {
    const { samples, smoothedLevel } = this;
    this.placeFilters();
    this.kernels.toDoubles(input.byteOffset, samples.byteOffset, samples.length);
    this.fil1.process(samples, samples, 0);
    this.measureBass();
    this.device.process(samples);
    this.fil2.process(samples, samples, 0);
    this.followLevel();
    this.gain.advance();
    this.gain.scale(samples);
    const step = (1000 * samples.length) / (LEVEL_SMOOTHING_MS * this.rateHz);
    smoothedLevel.target += step * (this.level + NEGLIGIBLE - smoothedLevel.target);
    smoothedLevel.advance();
    smoothedLevel.scale(samples);
    this.kernels.toFloats(samples.byteOffset, output.byteOffset, samples.length);
  }

  private placeFilters(): void {
    const { fil1, fil2 } = this;
    const { adaptive, sourceHz, bandHz, bandOrders, lowestHz, decayDbPerOctave } = this.controls;
    const highHz = Math.min(sourceHz, this.highestHz);
    const lowHz = Math.max(lowestHz, highHz / WIDEST_RATIO);
    const unmoved = fil1.lowHz === lowHz && fil1.highHz === highHz && fil2.lowHz === bandHz;
    if (unmoved && this.decayDbPerOctave === decayDbPerOctave) return;
    this.decayDbPerOctave = decayDbPerOctave;
    fil1.lowHz = lowHz;
    fil1.highHz = highHz;
    fil2.lowHz = bandHz;
    const octaves = Math.exp((Math.LN2 * (OCTAVE_DECAY_DB - decayDbPerOctave)) / 12);
    fil2.highHz = adaptive ? bandHz + TYPICAL_NOTE_HZ * bandOrders : bandHz * Math.exp(Math.LN2 * octaves);
    fil1.design();
    fil2.design();
  }

  private measureBass(): void {
    const { samples } = this;
    const forgetting = 1000 / (POWER_MEMORY_MS * this.rateHz);
    let previous = this.previousBass;
    let energy = 0;
    let slopeEnergy = 0;
    for (let n = 0; n < samples.length; n++) {
      energy += samples[n] * samples[n];
      slopeEnergy += (samples[n] - previous) * (samples[n] - previous);
      previous = samples[n];
    }
    this.previousBass = previous;
    this.bassPower += forgetting * (energy - samples.length * this.bassPower) + NEGLIGIBLE;
    this.slopePower += forgetting * (slopeEnergy - samples.length * this.slopePower) + NEGLIGIBLE;
  }

  /** Steers the gain to where the harmonics have the power of the bass, whatever the device and the note. */
  private followLevel(): void {
    const { samples, loudness, gain } = this;
    const blockMs = (1000 * samples.length) / this.rateHz;
    let energy = 0;
    for (let n = 0; n < samples.length; n++) energy += samples[n] * samples[n];
    this.harmonicPower += (blockMs / POWER_MEMORY_MS) * (energy / samples.length - this.harmonicPower) + NEGLIGIBLE;
    if (this.bassPower < SILENCE * SILENCE) return;
    loudness.amplitude = Math.sqrt(2 * this.bassPower);
    loudness.hz = (Math.sqrt(this.slopePower / this.bassPower) * this.rateHz) / (2 * Math.PI);
    loudness.update();
    const makeup = this.levelled
      ? Math.min(this.maxMakeup, Math.sqrt(this.bassPower / (this.heardShare * this.harmonicPower)))
      : 1;
    const ratio = (makeup * loudness.gain) / gain.target;
    // The harmonics start later than the bass. The limit keeps that from winding the gain up at each onset.
    gain.target *= 1 + (Math.min(ratio, 3) - 1) * (blockMs / (ratio > 1 ? GAIN_RISE_MS : GAIN_FALL_MS));
  }
}
