import type { AudioSpec } from '../../model/format';

function wordOf(sample: number): number {
  // As Math.round does, but the engine has one instruction for this.
  const word = Math.floor(sample * 32768 + 0.5) | 0;
  return word > 32767 ? 32767 : word < -32768 ? -32768 : word;
}

/** Interleaved 16-bit words of one or two channels. They are little-endian, as is every machine that runs VS Code. */
export function encodePcm16(channels: readonly Float32Array[], count: number): Uint8Array {
  const words = new Int16Array(channels.length * count);
  const [left, right] = channels;
  if (channels.length === 1) for (let at = 0; at < count; at++) words[at] = wordOf(left[at]);
  else
    for (let at = 0; at < count; at++) {
      words[2 * at] = wordOf(left[at]);
      words[2 * at + 1] = wordOf(right[at]);
    }
  return new Uint8Array(words.buffer);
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
