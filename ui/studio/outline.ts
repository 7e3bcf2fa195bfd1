const COLUMNS = 800;

/** A track's peak and RMS level in each of its equal parts, with full scale at 1. */
export type Outline = readonly { readonly peak: number; readonly rms: number }[];

export function outlineOf(sound: readonly Float32Array[]): Outline {
  const frames = sound[0].length;
  return Array.from({ length: COLUMNS }, (_, column) => {
    const start = Math.floor((column * frames) / COLUMNS);
    const end = Math.ceil(((column + 1) * frames) / COLUMNS);
    let peak = 0;
    let energy = 0;
    for (const samples of sound) {
      for (let n = start; n < end; n++) {
        const size = Math.min(1, Math.abs(samples[n]) || 0);
        peak = Math.max(peak, size);
        energy += size * size;
      }
    }
    return { peak, rms: Math.sqrt(energy / ((end - start) * sound.length)) };
  });
}
