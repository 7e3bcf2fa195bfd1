import { expect, test } from 'vitest';
import { Deck } from '../../../ui/studio/deck.ts';
import { peak } from '../../support/analysis.ts';
import { concat, minus, RATE, sine } from '../../support/signals.ts';

const tone = Float32Array.from(sine(100, 1));

function read(deck, frames) {
  const output = new Float32Array(frames);
  deck.read([output]);
  return output;
}

test('plays the track as it is, and goes round its loop', () => {
  const deck = new Deck([tone], RATE);
  expect(peak(read(deck, 100))).toBe(0);
  deck.setLoop({ start: 1000, end: 3000 });
  deck.play(true);
  const output = read(deck, 4000);
  for (const round of [0, 2000]) expect(output.subarray(round + 300, round + 2000)).toEqual(tone.subarray(1300, 3000));
});

test('leaves no step where it starts, jumps, loops or pauses', () => {
  const deck = new Deck([tone], RATE);
  const actions = [
    () => deck.seek(120),
    () => deck.play(true),
    () => deck.seek(9000),
    () => deck.setLoop({ start: 120, end: 840 }),
    () => deck.play(false),
  ];
  const output = concat(...actions.map((action) => (action(), read(deck, 1000))));
  expect(peak(minus(output.subarray(1), output))).toBeLessThan(0.012);
  expect(peak(output.subarray(4300))).toBe(0);
});
