import type { Block } from '../blocks/block.ts';
import { Equaliser } from '../blocks/equaliser.ts';
import { Ramp } from '../blocks/ramp.ts';
import type { Processor, Setup } from '../chain/module.ts';
import type { Doubles } from '../kernels/arena.ts';
import { Controls } from './controls.ts';
import { Highpass } from './highpass.ts';

/** Table 2's bands lie where the paper has them at Appendix 3's cutoff, and move with the cutoff. */
const PAPER_CUTOFF_HZ = 70;
const BAND_HZ = Float64Array.of(44, 62.5, 88, 125);
/** The bands overlap. With these gains they add up to the table's 6, 9, 9 and 6 dB. */
const BAND_GAIN_DB = [4.25, 6.58, 6.58, 4.25];
const HALF_OCTAVE_Q = 2.87;

/** The linear reference of Larsen and Aarts 2002, Table 2. What the equaliser adds stands in for the harmonics. */
export class Boost implements Processor {
  readonly latencyFrames = 0;
  private readonly controls = new Controls(false);
  private readonly equaliser: Equaliser;
  private readonly hfil: Highpass;
  private readonly added: Doubles;
  private readonly gain: Ramp;
  private readonly direct: Ramp;
  private readonly shown: Float64Array;
  private cutoffHz = 0;

  constructor(setup: Setup) {
    this.equaliser = new Equaliser(setup.arena, ['peak', 'peak', 'peak', 'peak'], setup.rateHz, setup.channels);
    this.equaliser.q.fill(HALF_OCTAVE_Q);
    this.equaliser.gainDb.set(BAND_GAIN_DB);
    this.hfil = new Highpass(setup, this.controls);
    this.added = setup.arena.doubles(setup.quantumFrames);
    this.shown = setup.harmonics;
    this.gain = new Ramp(setup.arena);
    this.direct = new Ramp(setup.arena);
  }

  configure(values: Float64Array): void {
    const { controls, equaliser } = this;
    controls.read(values);
    this.gain.target = controls.gain;
    this.direct.target = controls.directGain;
    if (controls.cutoffHz === this.cutoffHz) return;
    this.cutoffHz = controls.cutoffHz;
    for (let band = 0; band < BAND_HZ.length; band++)
      equaliser.frequencyHz[band] = (BAND_HZ[band] * this.cutoffHz) / PAPER_CUTOFF_HZ;
    equaliser.design();
  }

  reset(): void {
    this.equaliser.reset();
    this.hfil.reset();
    this.gain.reset();
    this.direct.reset();
  }

  process(block: Block): void {
    const { added, shown } = this;
    this.gain.advance();
    this.direct.advance();
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      this.equaliser.process(samples, added, channel);
      for (let n = 0; n < added.length; n++) added[n] -= samples[n];
      this.gain.scale(added);
      this.direct.scale(samples);
      for (let n = 0; n < added.length; n++) {
        samples[n] += added[n];
        shown[n] += added[n] / block.length;
      }
    }
    this.hfil.process(block);
  }
}
