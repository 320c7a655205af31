import type { AudioSpec } from '../../model/format';

function writeWords(
  view: DataView,
  first: number,
  stride: number,
  samples: Float32Array,
  count: number,
): void {
  for (let i = 0, at = first; i < count; i++, at += stride) {
    // As Math.round does, but the engine has one instruction for this.
    const word = Math.floor(samples[i] * 32768 + 0.5) | 0;
    view.setInt16(at, Math.max(-32768, Math.min(32767, word)), true);
  }
}

/** Interleaved 16-bit little-endian words. */
export function encodePcm16(channels: readonly Float32Array[], count: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * channels.length * count));
  channels.forEach((samples, channel) => writeWords(view, 2 * channel, 2 * channels.length, samples, count));
  return new Uint8Array(view.buffer);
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
