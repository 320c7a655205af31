import { clamp } from '../../base/numbers';
import type { AudioSpec } from '../../model/format';

/** Interleaved 16-bit little-endian words. */
export function encodePcm16(channels: readonly Float32Array[], count: number): Uint8Array {
  const bytes = new Uint8Array(count * channels.length * 2);
  const view = new DataView(bytes.buffer);
  channels.forEach((samples, channel) => {
    for (let i = 0; i < count; i++) {
      const word = clamp(Math.round(samples[i] * 32768), -32768, 32767);
      view.setInt16(2 * (i * channels.length + channel), word, true);
    }
  });
  return bytes;
}

/** The mixer's samples in the console's own words. */
export function encodeRaw(
  audio: AudioSpec,
  left: Float32Array,
  right: Float32Array,
  count: number,
): Uint8Array {
  return (
    audio.encodeRaw?.(left, right, count) ?? encodePcm16(audio.channels === 1 ? [left] : [left, right], count)
  );
}
