/** Bounded reads: bytes past the end count as 0, so a caller checks lengths only to report them. */

export function u8At(bytes: Uint8Array, at: number): number {
  return at >= 0 && at < bytes.length ? bytes[at] : 0;
}

export function littleEndianAt(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let i = size - 1; i >= 0; i--) value = value * 256 + u8At(bytes, at + i);
  return value;
}

export function bigEndianAt(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + u8At(bytes, at + i);
  return value;
}

export const u16leAt = (bytes: Uint8Array, at: number): number => littleEndianAt(bytes, at, 2);
export const u32leAt = (bytes: Uint8Array, at: number): number => littleEndianAt(bytes, at, 4);
export const u16beAt = (bytes: Uint8Array, at: number): number => bigEndianAt(bytes, at, 2);
export const u32beAt = (bytes: Uint8Array, at: number): number => bigEndianAt(bytes, at, 4);

export const toS8 = (value: number): number => (value << 24) >> 24;
export const toS16 = (value: number): number => (value << 16) >> 16;

/** Whether the bytes at `at` are the character codes of `text`. */
export function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
  return true;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function concatBytes(parts: readonly ArrayLike<number>[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
