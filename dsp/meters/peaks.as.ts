// Arrays hold f32 and are passed by address.
import { largestLane } from '../kernels/floats.as.ts';

const HALF = memory.data<f32>([0.5]);
/**
 * Two bounds on a point between samples, from the sizes of the taps: this multiple of the largest sample in reach, and
 * that sample plus this multiple of the largest second difference. The second is far lower without strong treble.
 */
const BOUNDS = memory.data<f32>([2.5, 0.5]);

/** Whether the waveform through these samples could be larger than `floor` anywhere. */
function mayExceed(input: usize, bytes: usize, floor: f32): boolean {
  let largest = f32x4.splat(0);
  let sharpest = largest;
  const last = input + bytes - 24;
  for (let next = input; next < last + 16; next += 16) {
    const at = min(next, last);
    const first = v128.load(at);
    const second = v128.load(at, 4);
    const third = v128.load(at, 8);
    largest = f32x4.pmax(largest, f32x4.pmax(f32x4.abs(first), f32x4.abs(third)));
    sharpest = f32x4.pmax(sharpest, f32x4.abs(f32x4.sub(f32x4.add(first, third), f32x4.add(second, second))));
  }
  const sample = largestLane(largest);
  const bound = min(load<f32>(BOUNDS) * sample, sample + load<f32>(BOUNDS, 4) * largestLane(sharpest));
  return bound > floor;
}

/** The largest size that the parabola through three evenly spaced values has between the outer two. */
function crest(before: v128, centre: v128, after: v128, half: v128, one: v128): v128 {
  const slope = f32x4.mul(half, f32x4.sub(after, before));
  const bend = f32x4.sub(f32x4.add(centre, centre), f32x4.add(before, after));
  // pmin gives its first argument for the NaN of a straight line.
  const place = f32x4.pmax(f32x4.neg(one), f32x4.pmin(one, f32x4.div(slope, bend)));
  const vertex = f32x4.add(centre, f32x4.mul(place, f32x4.sub(slope, f32x4.mul(half, f32x4.mul(bend, place)))));
  return f32x4.pmax(f32x4.abs(vertex), f32x4.pmax(f32x4.abs(before), f32x4.abs(after)));
}

/**
 * Raises peaks[n] to the waveform's largest size between input[n + reach - 1] and input[n + reach], for n below `count`
 * rounded up to 4. It may do nothing if no peak is larger than `floor`.
 *
 * The points at 1/4 and 3/4 have mirrored taps, so they are the sum and the difference of an even and an odd filter. For
 * each pair of inputs, outermost first, `taps` has four copies each of the tap for 1/2, the even one and the odd one.
 */
export function raiseTruePeaks(input: usize, taps: usize, reach: i32, floor: f32, peaks: usize, count: i32): void {
  const reachBytes = usize(reach) << 2;
  const countBytes = usize(count) << 2;
  if (!mayExceed(input, countBytes + 2 * reachBytes - 4, floor)) return;

  const half = v128.load32_splat(HALF);
  const one = f32x4.add(half, half);
  for (let n: usize = 0; n < countBytes; n += 16) {
    let middle = f32x4.splat(0);
    let even = middle;
    let odd = middle;
    let early = input + n;
    let late = early + 2 * reachBytes - 4;
    for (let tap = taps; early < late; early += 4, late -= 4, tap += 48) {
      const a = v128.load(early);
      const b = v128.load(late);
      const sum = f32x4.add(a, b);
      middle = f32x4.add(middle, f32x4.mul(sum, v128.load(tap)));
      even = f32x4.add(even, f32x4.mul(sum, v128.load(tap, 16)));
      odd = f32x4.add(odd, f32x4.mul(f32x4.sub(a, b), v128.load(tap, 32)));
    }
    const first = crest(v128.load(late), f32x4.add(even, odd), middle, half, one);
    const second = crest(middle, f32x4.sub(even, odd), v128.load(early), half, one);
    v128.store(peaks + n, f32x4.pmax(v128.load(peaks + n), f32x4.pmax(first, second)));
  }
}
