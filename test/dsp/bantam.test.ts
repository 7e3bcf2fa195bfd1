import { expect, test } from 'vitest';
import { Bantam, LoudnessMeter, render } from '../../dsp/index.ts';
import { flat, play } from '../support/render.ts';
import { noise, RATE, stereo } from '../support/signals.ts';

const FORMAT = { rateHz: RATE, channels: 2 };

test('render is in time with its input, also for no frames at all', () => {
  const sound = stereo(noise(0.01));
  expect(render(sound, RATE, flat())).toEqual(sound);
  expect(render([new Float32Array(0)], RATE)).toEqual([new Float64Array(0)]);
});

test('setting a parameter is the same as loading it, and shows in the notices', () => {
  const [one, other] = [new Bantam(FORMAT, flat()), new Bantam(FORMAT)];
  one.set('audition.speaker', true);
  other.load(flat({ 'audition.speaker': true }));
  const [first, second] = [one, other].map((bantam) => {
    expect(bantam.notices().map(({ parameter }) => parameter)).toEqual(['audition.speaker']);
    bantam.reset();
    return play(bantam, stereo(noise(0.12)));
  });
  expect(first).toEqual(second);
});

test('a wrong argument is named', () => {
  const bantam = new Bantam(FORMAT);
  const sound = stereo(new Float64Array(8));
  expect(() => bantam.set('bass.gian', 1)).toThrow('no parameter bass.gian');
  expect(() => bantam.set('limiter.ceiling', 3)).toThrow('-24 to 0 dBTP');
  expect(() => bantam.process([], sound)).toThrow('Expected 2 channels, and got 0');
  expect(() => bantam.process(sound, sound, 8, 1)).toThrow('has 8 frames, and needs 9');
  expect(() => bantam.process(sound, sound, 1.5)).toThrow('1.5 frames');
  expect(() => render([sound[0], new Float64Array(9)], RATE)).toThrow('Channel 0 has 8 frames');
  expect(() => new LoudnessMeter({ channels: 2 })).toThrow('sample rate is undefined');
  expect(() => bantam.load({ loudspeaker: { box: { resonanceHz: 0, q: 1 } } })).toThrow('box.resonanceHz');
  expect(() =>
    bantam.load({
      loudspeaker: {
        response: [
          [200, 0],
          [100, 0],
        ],
      },
    }),
  ).toThrow('response[1]');
});
