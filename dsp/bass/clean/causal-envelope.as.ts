import { Floats, floats } from '../../kernels/arrays.as.ts';
import { ClassicGenerator } from '../classic.as.ts';
import { Controls } from '../controls.as.ts';
import { Integrator } from '../devices.as.ts';
import { GeneratorSetup, Verdict } from '../generator.as.ts';
import { Analysis } from './analysis.as.ts';
import { Envelope } from './envelope.as.ts';
import { Forecast } from './forecast.as.ts';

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
  private readonly controls: Controls;
  private readonly analysis: Analysis;
  private readonly verdict: Verdict | null;
  private readonly whole: Forecast;
  private readonly deep: Forecast;
  private readonly integrator: ClassicGenerator;
  private readonly standIn: Floats;
  private readonly hopMs: f64;
  /** The integrator's share of the deep bass's power at the end of the hop. Its gain moves there in a straight line. */
  private doubt: f64 = 0;
  private waitHops: i32 = 0;
  private gain: f64 = 0;
  private gainStep: f64 = 0;

  constructor(setup: GeneratorSetup, analysis: Analysis, verdict: Verdict | null) {
    this.controls = setup.controls;
    this.analysis = analysis;
    this.verdict = verdict;
    this.whole = new Forecast(setup, analysis);
    this.deep = new Forecast(setup, analysis);
    this.integrator = new ClassicGenerator(setup, new Integrator(setup), true);
    this.standIn = floats(setup.frames);
    this.hopMs = (1000 * analysis.hopFrames) / setup.rateHz;
  }

  reset(): void {
    this.whole.reset();
    this.deep.reset();
    this.integrator.reset();
    this.doubt = this.gain = this.gainStep = 0;
    this.waitHops = 0;
  }

  process(input: Floats, output: Floats): void {
    const integrator = this.integrator;
    const verdict = this.verdict;
    integrator.highestHz = Math.min(this.controls.sourceHz, Math.max(DEEP_HZ, 2 * this.controls.lowestHz));
    this.whole.write(input, this.controls.sourceHz);
    this.deep.write(input, integrator.highestHz);
    if (verdict) integrator.level = verdict.gain;
    integrator.process(input, this.standIn);
    for (let n = 0; n < output.length; n++) output[n] += (this.gain + n * this.gainStep) * this.standIn[n];
    this.gain += output.length * this.gainStep;
  }

  update(): void {
    const whole = this.whole;
    const deep = this.deep;
    const tracker = this.analysis.tracker;
    whole.update();
    deep.update();
    this.waitHops = deep.error > BAD_ERROR ? i32(ceil(WAIT_MS / this.hopMs)) : max(0, this.waitHops - 1);
    const least = this.waitHops > 0 ? 1.0 : Math.max(0, this.doubt - this.hopMs / RETURN_MS);
    this.gain = Math.sqrt(this.doubt);
    this.doubt = Math.max(least, (Math.min(deep.error, BAD_ERROR) - GOOD_ERROR) / (BAD_ERROR - GOOD_ERROR));
    this.gainStep = (Math.sqrt(this.doubt) - this.gain) / this.analysis.hopFrames;
    const deepGain = Math.min(MAX_GAIN, deep.gain);
    const deepScale = (1 - this.doubt) * deepGain * deepGain;
    // A kick raises the whole band's power, but not that of the partials above it.
    const upperGain = Math.min(Math.min(MAX_GAIN, whole.gain), Math.max(1, whole.gain / deep.gain));
    const upperScale = (1 - UPPER_DUCKING * Math.min(1, whole.error)) * upperGain * upperGain;
    for (let index = 0; index < tracker.count; index++) {
      const partial = tracker.partials[index];
      const x = (partial.bin * this.analysis.spectrum.binHz) / this.integrator.highestHz;
      const x4 = x * x * x * x;
      partial.amplitude = Math.sqrt((partial.power * (deepScale + x4 * x4 * upperScale)) / (1 + x4 * x4));
    }
  }
}
