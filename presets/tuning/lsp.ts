// The filters of the Linux Studio Plugins, which EasyEffects uses for its equaliser and its filter.
import { cookbookSection, gainOf, mirrored, warp, type Polynomial, type Section, type Shape } from './cookbook.ts';
import type { Gain } from './tuning.ts';

export interface Band {
  readonly shape: Shape | 'resonance';
  /** Such as "RLC (BT)": a family, and how it is made digital. */
  readonly mode: string;
  /** 1 for x1. */
  readonly slope: number;
  readonly frequencyHz: number;
  readonly gainDb: number;
  /** Only the family APO takes this as a Q. In the others, 0 is the gentlest shape. */
  readonly quality: number;
}

const repeated = (count: number, section: Section): Section[] => Array.from({ length: count }, () => section);
const inverted = ([over, under]: Section): Section => [under, over];
/** The polynomial with its roots moved up in frequency by a ratio, and its level kept at the top. */
const raised = ([c0, c1, c2]: Polynomial, ratio: number): Polynomial => [c0 * ratio ** 2, c1 * ratio, c2];

/** The family RLC: `slope` equal sections, which share the gain. */
function rlcSections({ shape, slope, gainDb, quality }: Band): Section[] {
  const q = (1 + quality) / 2;
  const shareDb = gainDb / slope;
  const root = 10 ** (shareDb / 40);
  const norm = Math.hypot(root, 1 / root);
  if (shape === 'peak') return repeated(slope, cookbookSection(shape, (0.5 + quality / slope) / norm, shareDb));
  if (shape === 'resonance') return repeated(slope, cookbookSection('peak', q * norm, shareDb));
  return repeated(shape === 'notch' ? 1 : slope, cookbookSection(shape, q, shareDb));
}

/** The poles of a Butterworth low-pass of twice this order, with their real parts scaled by `damping`. */
const butterworthPoles = (pairs: number, damping: number): Polynomial[] =>
  Array.from({ length: pairs }, (_, pair) => {
    const angle = (Math.PI * (2 * pair + 1)) / (4 * pairs);
    const real = damping * Math.cos(angle);
    return [real ** 2 + Math.sin(angle) ** 2, 2 * real, 1];
  });

/** The family BWC, between Butterworth and Chebyshev. */
function bwcSections(shape: Band['shape'], pairs: number, gainDb: number, quality: number): Section[] {
  if (shape === 'peak') {
    // Each pair of poles lies this far from its zeros.
    const apart = 10 ** (Math.abs(gainDb) / 40 / pairs);
    const boost = butterworthPoles(pairs, 1 / (1 + quality)).flatMap((poles): Section[] => {
      const rise: Section = [raised(poles, 1 / apart), poles];
      const level: Section = [
        [apart ** 2, 0, 0],
        [1, 0, 0],
      ];
      return [rise, mirrored(rise), level];
    });
    return gainDb < 0 ? boost.map(inverted) : boost;
  }
  if (shape === 'lowShelf' || shape === 'highShelf') {
    const half = 10 ** (gainDb / 40);
    return butterworthPoles(pairs, 1 / (1 + quality * (1 - Math.exp(2 - half - 1 / half)))).map((poles) => {
      const turned: Polynomial = [poles[2], poles[1], poles[0]];
      const step = half ** (1 / (2 * pairs));
      const low: Section = [raised(turned, step), raised(poles, 1 / step)];
      return shape === 'lowShelf' ? low : mirrored(low);
    });
  }
  return butterworthPoles(pairs, 1 / (1 + quality)).map((poles) => {
    const lowpass: Section = [[poles[0], 0, 0], poles];
    return shape === 'lowpass' ? lowpass : mirrored(lowpass);
  });
}

/** The filter plugin scales its quality control by the slope, for some shapes, and the equaliser does not. */
export function asInFilterPlugin(band: Band): Band {
  const { shape, mode, slope, quality } = band;
  const isShelf = shape.endsWith('Shelf');
  const isPass = shape === 'lowpass' || shape === 'highpass';
  if (mode.startsWith('APO'))
    return shape === 'peak' || shape === 'resonance' ? { ...band, quality: quality / slope } : band;
  if (shape === 'resonance') return { ...band, quality: quality / slope };
  if (!mode.startsWith('RLC')) return isShelf ? { ...band, quality: 0 } : band;
  return { ...band, quality: quality / (isPass ? 2 * slope : isShelf ? slope : 1) };
}

/** Undefined for a band-pass outside the family APO, and for a family that is not known. */
export function lspGain(band: Band): Gain | undefined {
  const { shape, mode, slope, frequencyHz, gainDb, quality } = band;
  const family = mode.slice(0, 3);
  if (family === 'APO') {
    const section = cookbookSection(shape === 'resonance' ? 'peak' : shape, Math.max(0.1, quality), gainDb);
    return gainOf([section], frequencyHz);
  }
  if (shape === 'bandpass' || !['RLC', 'BWC', 'LRX'].includes(family)) return undefined;
  // The matched transform keeps the analogue response.
  const axis = mode.includes('MT') ? (hz: number) => hz : warp;
  if (family === 'RLC' || shape === 'notch' || shape === 'resonance')
    return gainOf(rlcSections(band), frequencyHz, axis);
  if (family === 'BWC') return gainOf(bwcSections(shape, slope, gainDb, quality), frequencyHz, axis);
  // Linkwitz-Riley: a Butterworth filter twice.
  const half = bwcSections(shape, shape.endsWith('pass') ? slope : 2 * slope, gainDb / 2, quality);
  return gainOf([...half, ...half], frequencyHz, axis);
}
