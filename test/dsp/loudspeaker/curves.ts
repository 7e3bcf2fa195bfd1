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
