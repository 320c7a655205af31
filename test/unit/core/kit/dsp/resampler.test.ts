import { describe, expect, it } from 'vitest';
import { resampled } from '../../../../../core/kit/dsp/resampler';
import { decibels, mixed, peakOf } from '../../../../support/signal';

const sineAt = (hz, rate) => (i) => Math.sin((2 * Math.PI * hz * i) / rate);

/** A sine on the left and its opposite on the right, converted in uneven pieces. */
function converted(hz, from, to) {
  let position = 0;
  const mix = resampled(
    (left, right, start, count) => {
      for (let i = start; i < start + count; i++) right[i] = -(left[i] = sineAt(hz, from)(position++));
    },
    from,
    to,
  );
  const pieces = [1, 777, 5000, 3, 9000].map((count) => mixed({ mix }, count));
  return { left: pieces.flatMap(({ left }) => [...left]), right: pieces.flatMap(({ right }) => [...right]) };
}

describe.each([
  [32_728, 44_100],
  [32_728, 48_000],
  [31_250, 44_100],
  [16_000, 48_000],
  [44_100, 48_000],
  [44_100, 22_050],
])('from %i to %i Hz', (from, to) => {
  it.each([0.01, 0.2, 0.4])('gives a tone at %f of the rate with no delay, loss or image', (share) => {
    const hz = share * Math.min(from, to);
    const { left, right } = converted(hz, from, to);
    const errors = left.map((sample, i) => sample - sineAt(hz, to)(i)).slice(200);
    expect(decibels(peakOf(errors))).toBeLessThan(-85);
    expect(peakOf(left.map((sample, i) => sample + right[i]))).toBe(0);
  });
});

it('takes out what the lower rate cannot hold', () => {
  expect(decibels(peakOf(converted(11_200, 44_100, 22_050).left.slice(200)))).toBeLessThan(-85);
});
