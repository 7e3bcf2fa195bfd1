// What a render refuses, or warns of, at a given rate.
import { UserError } from '../../codecs/errors.ts';
import type { Quantiser } from '../../codecs/quantiser.ts';
import { nearestChainRate } from '../../codecs/types.ts';
import type { Format } from '../../dsp/chain/module.ts';
import { noticesFor } from '../../dsp/chain/notices.ts';
import { carrierMisfit } from '../../dsp/pal/misfit.ts';
import { packSettings, type Settings } from '../../dsp/parameters/settings.ts';
import { PARAMETERS } from '../../dsp/parameters/table.ts';

const USUAL_RATES_HZ = [16000, 48000, 96000];

/** The auditions and solos that are on. */
export const auditionIds = ({ parameters = {} }: Settings): string[] =>
  PARAMETERS.filter(({ id, role, default: usual }) => role === 'audition' && (parameters[id] ?? usual) !== usual).map(
    ({ id }) => id,
  );

export function checkRate(settings: Settings, rateHz: number): void {
  const misfit = carrierMisfit(packSettings(settings), rateHz);
  if (misfit) throw new UserError(`${misfit.reason}. Use --rate ${misfit.rateHz}.`);
  const nearestHz = nearestChainRate(rateHz);
  if (nearestHz !== rateHz)
    throw new UserError(`its rate of ${rateHz} Hz is beyond Bantam's range. Use --rate ${nearestHz}.`);
}

/** The modules' notices. Where the rate is too low for new treble, they name the lowest usual rate that would do. */
export function noticeTexts(settings: Settings, format: Format): string[] {
  const values = packSettings(settings);
  // An audition is announced once for all files, before they are rendered.
  const notices = noticesFor(values, format).filter(({ parameter }) => !auditionIds(settings).includes(parameter));
  return notices.map(({ parameter, text }) => {
    if (parameter !== 'treble.edge' && parameter !== 'treble.auto') return text;
    const hasRoom = (rateHz: number): boolean =>
      noticesFor(values, { ...format, rateHz }).every((notice) => notice.parameter !== parameter);
    const betterHz = USUAL_RATES_HZ.find(hasRoom);
    return betterHz ? `${text} Use --rate ${betterHz}.` : text;
  });
}

export function clippingWarnings({ clippedSamples, clippedPeak }: Quantiser): string[] {
  if (clippedSamples === 0) return [];
  const count = clippedSamples === 1 ? '1 sample was' : `${clippedSamples} samples were`;
  const over = (20 * Math.log10(clippedPeak)).toFixed(2);
  return [`${count} clipped, by up to ${over} dB. Turn the limiter on, lower output.gain, or use --format f32.`];
}
