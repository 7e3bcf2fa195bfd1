// Powers are mean squares, summed over the channels.

/** The levels come in steps of about this long. */
export const STEP_SECONDS: f64 = 0.01;
/** The window reaches this many steps to each side of its middle. */
const REACH: i32 = 50;
const LENGTH: i32 = 2 * REACH + 1;
/** Each level is the mean of this many steps. Steady noise then stays well within `PROMINENCE`. */
const MEAN_STEPS: i32 = 4;
/** 6 dB. */
const PROMINENCE: f64 = 4;

/** As in ITU-R BS.1770-4, equation 2. */
export function toLufs(power: f64): f64 {
  return -0.691 + 10 * Math.log10(max(power, 1e-20));
}

/** A window of the last second's power, newest first. */
class Window {
  readonly powers: StaticArray<f64> = new StaticArray<f64>(LENGTH);
  private readonly steps: StaticArray<f64> = new StaticArray<f64>(MEAN_STEPS);

  reset(): void {
    this.powers.fill(0);
    this.steps.fill(0);
  }

  push(power: f64): void {
    shiftIn(this.steps, power);
    shiftIn(this.powers, meanOver(this.steps, -1));
  }

  /** The lowest of `REACH` powers from this age on. */
  lowestFrom(age: i32): f64 {
    let lowest = this.powers[age];
    for (let n = age + 1; n < age + REACH; n++) if (this.powers[n] < lowest) lowest = this.powers[n];
    return lowest;
  }
}

function shiftIn(values: StaticArray<f64>, value: f64): void {
  memory.copy(changetype<usize>(values) + 8, changetype<usize>(values), (values.length - 1) << 3);
  values[0] = value;
}

/** The mean of the values that are over `gate`. */
function meanOver(values: StaticArray<f64>, gate: f64): f64 {
  let sum = 0.0;
  let count = 0;
  for (let n = 0; n < values.length; n++) {
    if (values[n] <= gate) continue;
    sum += values[n];
    count++;
  }
  return sum / max(1, count);
}

/** The last second's loudness, and the level above the rumble, whose rise and fall tells speech and music from noise. */
export class RecentLevels {
  private readonly weighted: Window = new Window();
  private readonly midrange: Window = new Window();

  reset(): void {
    this.weighted.reset();
    this.midrange.reset();
  }

  push(weightedPower: f64, midrangePower: f64): void {
    this.weighted.push(weightedPower);
    this.midrange.push(midrangePower);
  }

  /** Stands in for a step that cannot be trusted. */
  repeat(): void {
    this.push(this.weighted.powers[0], this.midrange.powers[0]);
  }

  latestLufs(): f64 {
    return toLufs(this.weighted.powers[0]);
  }

  /** Of the whole window but its gaps, with the relative gate of BS.1770. */
  gatedLufs(): f64 {
    const powers = this.weighted.powers;
    return toLufs(meanOver(powers, meanOver(powers, -1) / 10));
  }

  /** Whether the latest level stands out from the half second before it. */
  hasRisen(): boolean {
    return this.midrange.powers[0] > PROMINENCE * this.midrange.lowestFrom(1);
  }

  /** Whether the level in the middle stands out on both sides. That of a noise which starts or stops does not. */
  hasRisenAndFallen(): boolean {
    const midrange = this.midrange;
    return midrange.powers[REACH] > PROMINENCE * max(midrange.lowestFrom(0), midrange.lowestFrom(REACH + 1));
  }
}
