import { bigEndianAt, littleEndianAt, u8At } from '../../base/bytes';
import { hex } from '../../base/numbers';
import type { Codec } from '../../model/opcode';

function fixed(sign: 'u' | 's', size: number, order: 'LE' | 'BE' = 'LE'): Codec {
  const count = 256 ** size;
  const min = sign === 's' ? -count / 2 : 0;
  const max = min + count - 1;
  const readUnsigned = order === 'LE' ? littleEndianAt : bigEndianAt;
  return {
    label: `${sign}${size * 8}${size > 1 ? ` ${order}` : ''}`,
    min,
    max,
    sizeAt: () => size,
    read(bytes, at) {
      const value = readUnsigned(bytes, at, size);
      return value > max ? value - count : value;
    },
    write(value) {
      const stored: number[] = [];
      for (let i = 0; i < size; i++) stored.push((value >> (8 * i)) & 0xff);
      return order === 'LE' ? stored : stored.reverse();
    },
  };
}

export const U8 = fixed('u', 1);
export const S8 = fixed('s', 1);
export const U16LE = fixed('u', 2);
export const S16LE = fixed('s', 2);
export const U24LE = fixed('u', 3);
export const U32LE = fixed('u', 4);
export const U16BE = fixed('u', 2, 'BE');
export const S16BE = fixed('s', 2, 'BE');
export const U24BE = fixed('u', 3, 'BE');
export const U32BE = fixed('u', 4, 'BE');

/** MIDI's variable-length number: 7 bits a byte, high bits first. Reading keeps the low 32 bits. */
export const VARIABLE_LENGTH: Codec = {
  label: 'variable length',
  min: 0,
  max: 0xffffffff,
  sizeAt(bytes, at) {
    let size = 1;
    while (u8At(bytes, at + size - 1) >= 0x80) size++;
    return size;
  },
  read(bytes, at) {
    let value = 0;
    for (let next = at; ; next++) {
      const byte = u8At(bytes, next);
      value = (value << 7) | (byte & 0x7f);
      if (byte < 0x80) return value >>> 0;
    }
  },
  write(value, width = 1) {
    const stored = [value & 0x7f];
    for (let rest = value >>> 7; rest > 0 || stored.length < width; rest >>>= 7)
      stored.push(0x80 | (rest & 0x7f));
    return stored.reverse();
  },
};

/** A number from `min` to `max` that is stored in the opcode byte, as `base` plus the number. */
export function inOpcode(base: number, min: number, max: number): Codec {
  return {
    label: base === 0 ? `${hex(min, 2)}-${hex(max, 2)}` : `${hex(base, 2)}+n`,
    min,
    max,
    opcodeBytes: [base + min, base + max],
    sizeAt: () => 1,
    read: (bytes, at) => u8At(bytes, at) - base,
    write: (value) => [base + value],
  };
}

/** A number that takes no bytes: the decoder knows it from the surroundings, or only a dialect reads it. */
export function unstored(min: number, max: number): Codec {
  return { label: 'not stored', min, max, sizeAt: () => 0, read: () => 0, write: () => [] };
}
