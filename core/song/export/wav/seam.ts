import type { SampleSource } from '../../../kit/dsp/resampler';

/**
 * Makes a loop's end meet its start without a click, though the notes that ring across it are in another phase
 * each turn. Over `reach` frames on each side of the end, the sound crosses to that around the start and back.
 */
export function withSeam(
  source: SampleSource,
  loop: { start: number; end: number },
  reach: number,
): SampleSource {
  if (loop.end - loop.start < 2 * reach) return source;
  const aroundStart = [new Float32Array(2 * reach), new Float32Array(2 * reach)];
  let position = 0;
  return (left, right, start, count) => {
    source(left, right, start, count);
    const near = (frame: number, visit: (at: number, offset: number) => void): void => {
      const last = Math.min(frame + reach, position + count);
      for (let i = Math.max(frame - reach, position); i < last; i++) visit(start + i - position, i - frame);
    };
    [left, right].forEach((samples, channel) => {
      const kept = aroundStart[channel];
      near(loop.start, (at, offset) => (kept[reach + offset] = samples[at]));
      near(
        loop.end,
        (at, offset) =>
          (samples[at] += (1 - Math.abs(offset) / reach) * (kept[reach + offset] - samples[at])),
      );
    });
    position += count;
  };
}
