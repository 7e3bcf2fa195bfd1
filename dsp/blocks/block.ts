/** Audio as hosts have it. */
export type Channels = readonly (Float32Array | Float64Array)[];

export const createBlock = (channels: number, frames: number): Float64Array[] =>
  Array.from({ length: channels }, () => new Float64Array(frames));

/** Unlike `set`, it needs no `subarray`, which would allocate. */
export function copyFrames(from: Channels[0], fromAt: number, to: Channels[0], toAt: number, frames: number): void {
  for (let n = 0; n < frames; n++) to[toAt + n] = from[fromAt + n];
}
