import { loudspeakerResponse } from '../../../dsp/loudspeaker/response.ts';
import { db, responseAt } from '../../support/analysis.ts';
import { render } from '../../support/render.ts';
import { impulse, RATE, signal } from '../../support/signals.ts';

/** A made-up laptop: a steep fall under 200 Hz, a dip, a presence peak and a dull top. */
export const LAPTOP_CURVE = [
  [50, -55],
  [100, -30],
  [200, -6],
  [400, -2],
  [700, 0],
  [1400, -6],
  [3000, 5],
  [8000, -3],
  [16000, -15],
];

/** How far audition is from the loudspeaker's response, wherever that is above -40 dB. */
export function auditionErrorsDb(loudspeaker, rate = RATE) {
  const wantedDb = loudspeakerResponse({ loudspeaker });
  const [played] = render([impulse(0.4 * rate)], { 'audition.speaker': true }, { rate, loudspeaker });
  return signal(66, (step) => 30 * 2 ** (step / 7))
    .filter((hz) => hz < 0.45 * rate && wantedDb(hz) > -40)
    .map((hz) => db(responseAt(played, hz, rate).gain) - wantedDb(hz));
}
