import { powerOfTwoOver } from '../blocks/maths.ts';
import { Block, Floats, floats } from '../kernels/arrays.as.ts';
import { Cliff, TELEPHONE_EDGE_HZ } from './cliff.as.ts';
import { Spectra } from './spectra.as.ts';

const WIDEST_BIN_HZ = 48;
/** One look (an analysis of the spectrum) averages the frames of about this long. */
const LOOK_MS = 150;
/** How many looks must agree on a change. A lower edge needs more: it may be one dark note's. */
const LOOKS_TO_CHANGE = 2;
const LOOKS_TO_FALL = 4;
/** Audio has appeared above the edge when it is this far over the floor that was there, and this near the level below. */
const OVER_FLOOR_DB = 10;
const NEAR_BELOW_DB = 18;
/** In loud vowels a telephone's noise comes close to the speech, so it takes less to keep its edge than to find it. */
const SHELF_TO_ENTER_DB = 7;
const SHELF_TO_STAY_DB = 0;

/** The four-term Blackman-Harris window, whose leakage is 92 dB down. */
function blackmanHarris(size: i32): Floats {
  const window = floats(size);
  for (let n = 0; n < size; n++) {
    const angle = (2 * Math.PI * n) / size;
    window[n] = 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
  }
  return window;
}

/** Follows a source's upper edge. The edge moves only when several looks agree; pauses and quiet passages do not count. */
export class EdgeFinder {
  /** 0 for full-band audio, and until an edge is found. */
  edgeHz: i32 = 0;
  /** `push` takes blocks of this length, or of a power of two less. */
  readonly longestBlockFrames: i32;
  private readonly spectra: Spectra;
  private readonly cliff: Cliff;
  private readonly framesPerLook: i32;
  private frameCount: i32 = 0;
  /** The level above the edge when the edge was last seen. */
  private floorDb: i32 = 0;
  /** What the latest looks saw in place of the edge (0 for full-band audio), and how many they are. */
  private rivalHz: i32 = 0;
  private rivalLooks: i32 = 0;

  constructor(rateHz: f64, channels: i32) {
    const size = powerOfTwoOver(rateHz / WIDEST_BIN_HZ);
    this.longestBlockFrames = size >> 4;
    this.spectra = new Spectra(channels, blackmanHarris(size), size);
    this.cliff = new Cliff(this.spectra.power, rateHz);
    this.framesPerLook = i32(Math.round((LOOK_MS * rateHz) / (1000 * size)));
  }

  reset(): void {
    this.spectra.reset();
    this.edgeHz = this.rivalHz = this.rivalLooks = this.frameCount = 0;
  }

  /** Does at most one piece of work for each block, in the quanta where the spectral generator is idle. */
  push(block: Block): void {
    const spectra = this.spectra;
    const step = spectra.push(block);
    if (step === 0) this.frameCount++;
    else if (step === 3) spectra.transform(0);
    else if (step === 7 && block.length > 1) spectra.transform(1);
    else if (step === 11 && this.frameCount === this.framesPerLook) this.cliff.measure();
    else if (step === 15 && this.frameCount === this.framesPerLook) {
      this.look();
      spectra.power.clear();
      this.frameCount = 0;
    }
  }

  private look(): void {
    const cliff = this.cliff;
    const edgeHz = this.edgeHz;
    const seenHz = cliff.findHz(this.same(edgeHz, TELEPHONE_EDGE_HZ) ? SHELF_TO_STAY_DB : SHELF_TO_ENTER_DB);
    if (seenHz > 0 && this.same(seenHz, edgeHz)) {
      this.settleOn(edgeHz + ((seenHz - edgeHz) >> 2));
    } else if (seenHz === 0 && !this.overgrown()) {
      if (this.rivalLooks > 0) this.rivalLooks--;
    } else {
      this.rivalLooks = this.same(seenHz, this.rivalHz) ? this.rivalLooks + 1 : 1;
      this.rivalHz = seenHz;
      const lower = seenHz > 0 && seenHz < edgeHz && seenHz !== TELEPHONE_EDGE_HZ;
      if (this.rivalLooks >= (lower ? LOOKS_TO_FALL : LOOKS_TO_CHANGE)) this.settleOn(seenHz);
    }
  }

  /** Within 5 %. */
  private same(aHz: i32, bHz: i32): boolean {
    return 20 * aHz <= 21 * bHz && 20 * bHz <= 21 * aHz;
  }

  /** Whether audio has appeared above the edge. In a quiet passage the cliff goes too, but by sinking into the floor. */
  private overgrown(): boolean {
    const cliff = this.cliff;
    const edgeHz = this.edgeHz;
    if (edgeHz === 0) return false;
    const aboveDb = cliff.aboveDb(edgeHz);
    return aboveDb > this.floorDb + OVER_FLOOR_DB && aboveDb > cliff.belowDb(edgeHz) - NEAR_BELOW_DB;
  }

  private settleOn(edgeHz: i32): void {
    this.edgeHz = edgeHz;
    this.floorDb = this.cliff.aboveDb(edgeHz);
    this.rivalLooks = 0;
  }
}

export function createEdgeFinder(rateHz: f64, channels: i32): EdgeFinder {
  return new EdgeFinder(rateHz, channels);
}

export function longestEdgeBlock(finder: EdgeFinder): i32 {
  return finder.longestBlockFrames;
}

/** Takes a block, and gives the edge. */
export function findEdge(finder: EdgeFinder, block: Block): i32 {
  finder.push(block);
  return finder.edgeHz;
}
