import type { Floats } from '../../kernels/arena.ts';
import type { Sidechain } from '../adaptive/sidechain.ts';
import { ClassicGenerator } from '../classic.ts';
import { Integrator } from '../devices.ts';
import type { GeneratorSetup } from '../generator.ts';
import type { Analysis } from './analysis.ts';
import type { Envelope } from './envelope.ts';
import { Forecast } from './forecast.ts';
import type { BassSpectrum } from './bass-spectrum.ts';
import type { Tracker } from './tracker.ts';

/** The integrator stands in for the partials under this frequency, where one note usually dominates. */
const DEEP_HZ = 160;
/** The forecast's errors between which the integrator takes over. */
const GOOD_ERROR = 0.1;
const BAD_ERROR = 0.4;
/** It stays until the change has left the window, and then hands back. */
const WAIT_MS = 100;
const RETURN_MS = 60;
/** The partials above have no stand-in. They lose this share of their power while the forecast is wrong. */
const UPPER_DUCKING = 0.75;
const MAX_GAIN = 8;

/**
 * Without look-ahead, the partials tell of the signal half a window ago. They are scaled to the power of the present. For
 * the first moments of a kick or a new note they have the wrong pitch too, and the integrator, which needs only one
 * period, stands in for them.
 */
export class CausalEnvelope implements Envelope {
  private readonly setup: GeneratorSetup;
  private readonly spectrum: BassSpectrum;
  private readonly tracker: Tracker;
  private readonly sidechain: Sidechain | null;
  private readonly whole: Forecast;
  private readonly deep: Forecast;
  private readonly integrator: ClassicGenerator;
  private readonly standIn: Floats;
  private readonly hopFrames: number;
  /** The integrator's share of the deep bass's power at the end of the hop. Its gain moves there in a straight line. */
  private doubt = NaN;
  private waitHops = 0;
  private gain = 0;
  private gainStep = 0;

  constructor(setup: GeneratorSetup, { spectrum, tracker, hopFrames }: Analysis, sidechain: Sidechain | null) {
    this.sidechain = sidechain;
    this.setup = setup;
    this.spectrum = spectrum;
    this.tracker = tracker;
    this.whole = new Forecast(setup, spectrum, tracker);
    this.deep = new Forecast(setup, spectrum, tracker);
    this.integrator = new ClassicGenerator(setup, new Integrator(setup), 'levelled');
    this.standIn = setup.arena.floats(setup.frames);
    this.hopFrames = hopFrames;
  }

  reset(): void {
    this.whole.reset();
    this.deep.reset();
    this.integrator.reset();
    this.doubt = this.waitHops = this.gain = this.gainStep = 0;
  }

  process(input: Floats, output: Floats): void {
    const { standIn, whole, deep, integrator } = this;
    const { sourceHz, lowestHz } = this.setup.controls;
    whole.cutoffHz = sourceHz;
    deep.cutoffHz = integrator.highestHz = Math.min(sourceHz, Math.max(DEEP_HZ, 2 * lowestHz));
    whole.write(input);
    deep.write(input);
    if (this.sidechain) integrator.level = this.sidechain.gain;
    integrator.process(input, standIn);
    for (let n = 0; n < output.length; n++) output[n] += (this.gain + n * this.gainStep) * standIn[n];
    this.gain += output.length * this.gainStep;
  }

  update(): void {
    const { whole, deep, hopFrames } = this;
    const { partials, count } = this.tracker;
    whole.update();
    deep.update();
    const hopMs = (1000 * hopFrames) / this.setup.rateHz;
    const wait = Math.ceil(WAIT_MS / hopMs) | 0;
    this.waitHops = Math.max(this.waitHops - 1, deep.error > BAD_ERROR ? wait : 0);
    const least = this.waitHops > 0 ? 1 : Math.max(0, this.doubt - hopMs / RETURN_MS);
    this.gain = Math.sqrt(this.doubt);
    this.doubt = Math.max(least, (Math.min(deep.error, BAD_ERROR) - GOOD_ERROR) / (BAD_ERROR - GOOD_ERROR));
    this.gainStep = (Math.sqrt(this.doubt) - this.gain) / hopFrames;
    const deepGain = Math.min(MAX_GAIN, deep.gain);
    const deepScale = (1 - this.doubt) * deepGain * deepGain;
    // A kick raises the whole band's power, but not that of the partials above it.
    const upperGain = Math.min(MAX_GAIN, whole.gain, Math.max(1, whole.gain / deep.gain));
    const upperScale = (1 - UPPER_DUCKING * Math.min(1, whole.error)) * upperGain * upperGain;
    for (let index = 0; index < count; index++) {
      const partial = partials[index];
      const x = (partial.bin * this.spectrum.binHz) / deep.cutoffHz;
      const x4 = x * x * x * x;
      partial.amplitude = Math.sqrt((partial.power * (deepScale + x4 * x4 * upperScale)) / (1 + x4 * x4));
    }
  }
}
