// The phase that puts an envelope on one side of the carrier: the Hilbert transform of its logarithm. The signal then
// has minimum phase, and is no wider than its squared envelope.
import type { Block } from '../blocks/block.ts';
import { DelayLine } from '../blocks/delay.ts';
import { Decimator, Fir, Interpolator } from '../blocks/fir.ts';
import { kaiser, lowpassTaps } from '../blocks/window.ts';
import type { Setup } from '../chain/module.ts';
import type { Floats } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.generated.ts';

/** The transform is exact from about 1.2 / (half its length) up: 300 Hz for the long filter, 5 kHz for the short. */
const LONG_MS = 4.4;
const SHORT_MS = 0.25;
const BETA = 7;
const MIN_RATE_HZ = 22000;
/** Half the length of the filters between the two rates, in frames of the lower. */
const RESAMPLER_FRAMES = 5;

/** A short filter at the full rate does the treble. What a long one would add to that is done at a low rate. */
export class MinimumPhase {
  readonly latencyFrames: number;
  private readonly power: Floats;
  private readonly treble: Fir;
  private readonly trebleTurns: Block;
  private readonly trebleDelay: DelayLine;
  private readonly trebleLagFrames: number;
  private readonly bass: Interpolator;
  private readonly decimator: Decimator;
  private readonly remainder: Fir;
  private readonly kernels: Kernels;

  /** `side` is 1 for the upper sideband and -1 for the lower. */
  constructor({ rateHz, quantumFrames, arena }: Setup, side: number) {
    const factor = 2 ** Math.floor(Math.log2(rateHz / MIN_RATE_HZ));
    const halfOf = (ms: number): number => Math.floor((ms * rateHz) / 1000 / factor);
    const [long, short] = [halfOf(LONG_MS), halfOf(SHORT_MS)];
    const ideal = (n: number): number => (n === 0 ? 0 : side / (2 * Math.PI * Math.PI * n));
    const shortWindow = kaiser(2 * short * factor + 1, BETA);
    const trebleTaps = shortWindow.map((weight, tap) => {
      const n = tap - short * factor;
      return n % 2 === 0 ? 0 : 2 * weight * ideal(n);
    });
    const remainderTaps = kaiser(2 * long + 1, BETA).map(
      (weight, tap) => (weight - (shortWindow[(tap - long + short) * factor] ?? 0)) * ideal(tap - long),
    );
    const resamplerTaps = lowpassTaps(2 * RESAMPLER_FRAMES * factor + 1, 0.5 / factor, 8);
    this.latencyFrames = (long + 2 * RESAMPLER_FRAMES) * factor;
    this.trebleLagFrames = this.latencyFrames - short * factor;
    this.power = arena.floats(quantumFrames);
    this.treble = new Fir(arena, trebleTaps, quantumFrames);
    this.trebleTurns = arena.block(1, quantumFrames);
    this.trebleDelay = new DelayLine(arena, 1, this.trebleLagFrames);
    this.decimator = new Decimator(arena, resamplerTaps, factor, quantumFrames);
    this.remainder = new Fir(arena, remainderTaps, quantumFrames / factor);
    this.bass = new Interpolator(arena, resamplerTaps, factor, quantumFrames / factor);
    this.kernels = arena.kernels;
  }

  reset(): void {
    this.treble.reset();
    this.trebleDelay.reset();
    this.decimator.reset();
    this.remainder.reset();
    this.bass.reset();
  }

  /** Adds to `turns` the phase for the squared envelope 1 + `swing`, as it was `latencyFrames` ago. */
  add(swing: Float64Array, turns: Floats): void {
    const { power, treble, decimator, remainder, bass } = this;
    for (let n = 0; n < power.length; n++) power[n] = 1 + swing[n];
    this.kernels.halfLog(power.byteOffset, treble.input.byteOffset, power.length);
    decimator.input.set(treble.input);
    decimator.run();
    remainder.input.set(decimator.output);
    remainder.run();
    bass.input.set(remainder.output);
    bass.run();
    treble.run();
    const trebleTurns = this.trebleTurns[0];
    trebleTurns.set(treble.output);
    this.trebleDelay.process(this.trebleTurns);
    for (let n = 0; n < turns.length; n++) turns[n] += trebleTurns[n] + bass.output[n];
  }
}
