export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

/** Upper-case digits without a prefix. */
export function hex(value: number, digits = 1): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** An offset as messages give it: "0x001C". */
export function hexOffset(offset: number): string {
  return offset < 0 ? `-${hexOffset(-offset)}` : `0x${hex(offset, 4)}`;
}

export function hexBytes(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => hex(byte, 2)).join(' ');
}

/** At most `places` decimals, without trailing zeros. */
export function decimal(value: number, places = 2): string {
  return String(Number(value.toFixed(places)));
}

export function signed(value: number, places = 2): string {
  return value > 0 ? `+${decimal(value, places)}` : decimal(value, places);
}

export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${count} ${Math.abs(count) === 1 ? noun : many}`;
}

/** "1:31.0". */
export function clockTime(seconds: number, places = 1): string {
  const scale = 10 ** places;
  const rounded = Math.round(Math.max(0, seconds) * scale) / scale;
  const within = (rounded % 60).toFixed(places).padStart(places > 0 ? places + 3 : 2, '0');
  return `${Math.floor(rounded / 60)}:${within}`;
}
