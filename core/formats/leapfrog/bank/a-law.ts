/** G.711: alternate bits are inverted, then come a sign, three bits of exponent and four of mantissa. */
function linear(byte: number): number {
  const bits = byte ^ 0x55;
  const exponent = (bits >> 4) & 7;
  const mantissa = (bits & 0xf) << 4;
  const size = exponent === 0 ? mantissa + 8 : (mantissa + 0x108) << (exponent - 1);
  return bits & 0x80 ? size : -size;
}

/** By A-law byte: the 16-bit sample. */
export const A_LAW = Int16Array.from({ length: 256 }, (_, byte) => linear(byte));
