import { Equaliser, Shape } from '../blocks/equaliser.as.ts';
import { Ramp } from '../blocks/ramp.as.ts';
import { Processor, Setup } from '../chain/processor.as.ts';
import { Block, doubles } from '../kernels/arrays.as.ts';
import { add, halve, subtract } from '../kernels/doubles.as.ts';
import { Controls } from './controls.as.ts';
import { Highpass } from './highpass.as.ts';

/** Table 2's bands lie where the paper has them at Appendix 3's cutoff, and move with the cutoff. */
const PAPER_CUTOFF_HZ = 70;
const BAND_HZ: f64[] = [44, 62.5, 88, 125];
/** The bands overlap. With these gains they add up to the table's 6, 9, 9 and 6 dB. */
const BAND_GAIN_DB: f64[] = [4.25, 6.58, 6.58, 4.25];
const HALF_OCTAVE_Q = 2.87;

/** The linear reference of Larsen and Aarts 2002, Table 2. What the equaliser adds stands in for the harmonics. */
class Boost implements Processor {
  readonly latencyFrames: i32 = 0;
  private readonly controls: Controls = new Controls(false);
  private readonly equaliser: Equaliser;
  private readonly hfil: Highpass;
  private readonly added: Float64Array;
  private readonly gain: Ramp = new Ramp();
  private readonly direct: Ramp = new Ramp();
  private readonly setup: Setup;
  private cutoffHz: f64 = 0;

  constructor(setup: Setup) {
    this.equaliser = new Equaliser(BAND_HZ.length, setup.rateHz, setup.channels);
    this.hfil = new Highpass(setup, this.controls);
    this.added = doubles(setup.quantumFrames);
    this.setup = setup;
  }

  configure(values: Float64Array): void {
    const controls = this.controls;
    controls.read(values);
    this.gain.target = controls.gain;
    this.direct.target = controls.directGain;
    if (controls.cutoffHz === this.cutoffHz) return;
    this.cutoffHz = controls.cutoffHz;
    for (let band = 0; band < BAND_HZ.length; band++) {
      const hz = (BAND_HZ[band] * this.cutoffHz) / PAPER_CUTOFF_HZ;
      this.equaliser.setBand(band, Shape.Peak, hz, BAND_GAIN_DB[band], HALF_OCTAVE_Q);
    }
  }

  reset(): void {
    this.equaliser.reset();
    this.hfil.reset();
    this.gain.reset();
    this.direct.reset();
  }

  process(block: Block): void {
    const added = this.added;
    this.gain.advance();
    this.direct.advance();
    for (let channel = 0; channel < block.length; channel++) {
      const samples = block[channel];
      this.equaliser.process(samples, added, channel);
      subtract(samples, added);
      this.gain.scale(added);
      this.direct.scale(samples);
      add(added, samples);
      if (!this.setup.displayed) continue;
      if (block.length > 1) halve(added, added);
      add(added, this.setup.harmonics);
    }
    this.hfil.process(block);
  }
}

export function createBoost(setup: Setup): Processor {
  return new Boost(setup);
}
