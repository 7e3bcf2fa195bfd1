import { audition } from '../audition/audition.ts';
import { bass } from '../bass/bass.ts';
import { limiter } from '../dynamics/limiter.ts';
import { protection } from '../dynamics/protection.ts';
import { palModulator, palPreprocessing } from '../pal/pal.ts';
import { slotOf } from '../parameters/table.ts';
import { treble } from '../treble/treble.ts';
import { widen } from '../widen/widen.ts';
import { OFF, type Format, type Maker, type Mode, type Module, type Notice, type Setup } from './module.ts';

const PAL_ON = slotOf('pal.on');
const LATENCY = slotOf('latency');

/** Parametric pre-processing takes the place of the bass module while it is on. */
export class BassOrPal implements Module {
  private readonly bass = bass;
  private readonly pal = palPreprocessing;
  private bassCount = 0;

  makers(setup: Setup): Maker[] {
    const generators = this.bass.makers(setup);
    this.bassCount = generators.length;
    return [...generators, ...this.pal.makers(setup)];
  }

  select(values: Float64Array, mode: Mode): number {
    if (values[PAL_ON] === 0) return this.bass.select(values, mode);
    const index = this.pal.select(values, mode);
    return index === OFF ? OFF : this.bassCount + index;
  }
}

/** What the user should be told about these values (see `packSettings`) at this rate. */
export function noticesFor(values: Float64Array, { rateHz, channels }: Format): Notice[] {
  const mode = { rateHz, channels, lowLatency: values[LATENCY] === 1 };
  const modules = [
    treble,
    widen,
    values[PAL_ON] ? palPreprocessing : bass,
    protection,
    limiter,
    palModulator,
    audition,
  ];
  return modules.flatMap((module) => module.notices?.(values, mode) ?? []);
}
