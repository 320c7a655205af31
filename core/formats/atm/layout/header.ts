import { u16leAt, u8At } from '../../../base/bytes';
import type { Opcode } from '../../../model/opcode';
import { CHANNEL_COUNT, type Encoding, type HeaderShape } from './encoding';
import { SCORE_TYPE } from './header-fields';

export interface Header {
  readonly shape: HeaderShape;
  /** Its fields, whether or not the file is long enough to hold them. */
  readonly fields: readonly { readonly opcode: Opcode; readonly offset: number }[];
  readonly size: number;
  /** By track: its offset in the file. */
  readonly starts: readonly number[];
  /** By channel: its first track. A sound effect has one channel. */
  readonly entries: readonly number[];
  /** Why nothing can be played, if so. */
  readonly fault?: string;
}

export function shapeOfType(type: number): HeaderShape {
  const table = type === SCORE_TYPE.mono || type === SCORE_TYPE.full;
  return { typed: true, table, entries: type === SCORE_TYPE.full };
}

function faultOf(shape: HeaderShape, size: number, bytes: Uint8Array): string | undefined {
  if (bytes.length === 0) return 'The file is empty.';
  if (shape.typed && !shape.table && bytes[0] !== SCORE_TYPE.minimal) {
    return `The score type is ${bytes[0]}, but only 0, 2 and 3 exist.`;
  }
  return size >= bytes.length ? `The header takes ${size} bytes, and no commands follow it.` : undefined;
}

export function readHeader({ fields: opcodes, shape: fixedShape }: Encoding, bytes: Uint8Array): Header {
  const shape = fixedShape ?? shapeOfType(u8At(bytes, 0));
  const fields: { opcode: Opcode; offset: number }[] = [];
  let size = 0;
  const add = (opcode: Opcode, length: number): number => {
    fields.push({ opcode, offset: size });
    size += length;
    return size - length;
  };

  if (shape.typed) add(opcodes.type, 1);
  const count = shape.table ? u8At(bytes, add(opcodes.count, 1)) : 0;
  const addresses = Array.from({ length: count }, () => u16leAt(bytes, add(opcodes.address, 2)));
  let entries = [0];
  if (shape.entries) {
    if (shape.typed) add(opcodes.channelCount, 1);
    const first = add(opcodes.entries, CHANNEL_COUNT);
    entries = Array.from({ length: CHANNEL_COUNT }, (_, channel) => u8At(bytes, first + channel));
  }
  const starts = addresses.map((address) => address + (opcodes.origin === 'commands' ? size : 0));
  return { shape, fields, size, starts, entries, fault: faultOf(shape, size, bytes) };
}

export function missingTrackMessage({ starts }: Header, noun: string, track: number): string {
  const reason = starts.length > 0 ? `the table ends at ${starts.length - 1}` : `there is no ${noun} table`;
  return `There is no ${noun} ${track}: ${reason}.`;
}
