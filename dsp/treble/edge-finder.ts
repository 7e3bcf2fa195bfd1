import type { Block } from '../blocks/block.ts';
import type { Format } from '../chain/module.ts';
import type { Arena } from '../kernels/arena.ts';
import { Cliff } from './cliff.ts';
import { Spectra } from './spectra.ts';

const WIDEST_BIN_HZ = 48;
/** A look at the spectrum averages the frames of about this long. */
const LOOK_MS = 150;
/** How many looks must agree on a first edge or a higher one, on a lower one, and on there being none. */
const LOOKS_TO_RISE = 2;
const LOOKS_TO_FALL = 4;
const LOOKS_TO_DROP = 2;
/** Edges within this ratio are the same edge. */
const SAME = 1.05;
const REFINE = 0.25;
/** Sound has appeared above the edge when it is this far over the floor that was there, and this near the level below. */
const OVER_FLOOR_DB = 10;
const NEAR_BELOW_DB = 18;

/** The four-term Blackman-Harris window, whose leakage is 92 dB down. */
function blackmanHarris(size: number): Float32Array {
  const window = new Float32Array(size);
  for (let n = 0; n < size; n++) {
    const angle = (2 * Math.PI * n) / size;
    window[n] = 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
  }
  return window;
}

/** Follows a source's upper edge. It changes its mind only on evidence, which pauses and quiet passages do not give. */
export class EdgeFinder {
  /** 0 for full-band sound, and until an edge is found. */
  edgeHz = 0;
  /** `push` takes blocks of this length, or of a power of two less. */
  readonly longestBlockFrames: number;
  private readonly spectra: Spectra;
  private readonly cliff: Cliff;
  private readonly framesPerLook: number;
  private frameCount = 0;
  /** The level above the edge when the edge was last seen. */
  private floorDb = 0;
  /** What the latest looks saw in place of the edge (0 for full-band sound), and how many they are. */
  private rivalHz = 0;
  private rivalLooks = 0;

  constructor(arena: Arena, { rateHz, channels }: Format) {
    const size = 2 ** Math.ceil(Math.log2(rateHz / WIDEST_BIN_HZ));
    this.longestBlockFrames = size / 16;
    this.spectra = new Spectra(arena, channels, blackmanHarris(size), size);
    this.cliff = new Cliff(this.spectra.power, rateHz);
    this.framesPerLook = Math.round((LOOK_MS * rateHz) / (1000 * size));
  }

  reset(): void {
    this.spectra.reset();
    this.edgeHz = this.rivalHz = this.rivalLooks = this.frameCount = 0;
  }

  /** Does at most one piece of work for each block, in the quanta where the spectral generator rests. */
  push(block: Block): void {
    const { spectra } = this;
    const step = spectra.push(block);
    if (step === 0) this.frameCount++;
    else if (step === 3) spectra.transform(0);
    else if (step === 7 && block.length > 1) spectra.transform(1);
    else if (step === 11 && this.frameCount === this.framesPerLook) this.cliff.measureBands();
    else if (step === 15 && this.frameCount === this.framesPerLook) {
      this.look();
      spectra.power.fill(0);
      this.frameCount = 0;
    }
  }

  private look(): void {
    const { cliff, edgeHz } = this;
    cliff.find();
    const seenHz = cliff.edgeHz;
    let overgrown = false;
    if (edgeHz > 0) {
      cliff.probeHz = edgeHz;
      cliff.measureAround();
      if (Math.max(seenHz / edgeHz, edgeHz / seenHz) < SAME) {
        this.edgeHz += REFINE * (seenHz - edgeHz);
        this.floorDb = cliff.aboveDb;
        this.rivalLooks = 0;
        return;
      }
      const fallDb = cliff.belowDb - cliff.aboveDb;
      overgrown = cliff.aboveDb > this.floorDb + OVER_FLOOR_DB && fallDb < NEAR_BELOW_DB;
      // The edge still stands, and what was seen under it is the material's own.
      if (seenHz < edgeHz && fallDb > NEAR_BELOW_DB) {
        this.rivalLooks = 0;
        return;
      }
    }
    if (seenHz === 0 && !overgrown) {
      this.rivalLooks = Math.max(0, this.rivalLooks - 1);
      return;
    }
    const agrees = seenHz === this.rivalHz || Math.max(seenHz / this.rivalHz, this.rivalHz / seenHz) < SAME;
    this.rivalLooks = agrees ? this.rivalLooks + 1 : 1;
    this.rivalHz = seenHz;
    if (this.rivalLooks < (seenHz === 0 ? LOOKS_TO_DROP : seenHz > edgeHz ? LOOKS_TO_RISE : LOOKS_TO_FALL)) return;
    this.edgeHz = seenHz;
    this.rivalLooks = 0;
    if (seenHz === 0) return;
    cliff.probeHz = seenHz;
    cliff.measureAround();
    this.floorDb = cliff.aboveDb;
  }
}
