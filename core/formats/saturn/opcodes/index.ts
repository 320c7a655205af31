import { indexByFirstByte, opcodeTable } from '../../../kit/listing/commands';
import type { Opcode } from '../../../model/opcode';
import { CONTROL_CHANGE, NAMED_CONTROLS } from './controllers';
import { BEND, CHANNEL_PRESSURE, KEY_PRESSURE, META, NOTE, PROGRAM } from './events';
import { END, EXTENDS, INVALID, LOOP, REFERENCE } from './flow';
import * as header from './header';

const CHANNEL_EVENTS = [NOTE, KEY_PRESSURE, CONTROL_CHANGE, PROGRAM, CHANNEL_PRESSURE, BEND];
const STREAM = [
  ...CHANNEL_EVENTS,
  REFERENCE,
  LOOP,
  END,
  ...EXTENDS.map(({ opcode }) => opcode),
  META,
  INVALID,
];

export const OPCODES = opcodeTable([
  header.SONG_COUNT,
  header.SONG_POINTER,
  header.RESOLUTION,
  header.TEMPO_COUNT,
  header.EVENT_START,
  header.TEMPO_LOOP,
  header.TEMPO_LENGTH,
  header.TEMPO,
  header.TEMPO_DELAY,
  header.TEMPO_OVERHANG,
  ...STREAM,
  ...NAMED_CONTROLS.values(),
]);

/** By status byte. Every control change is `CONTROL_CHANGE` here. */
export const BY_STATUS: readonly Opcode[] = indexByFirstByte(STREAM).map((opcode) => opcode ?? INVALID);

/** Bytes, by status byte. */
export const EVENT_SIZES = Uint8Array.from(BY_STATUS, ({ layout }) =>
  layout.reduce<number>(
    (size, part) => size + (typeof part === 'number' ? 1 : part.codec.write(part.codec.min).length),
    0,
  ),
);

const COUNTED = new Set([...CHANNEL_EVENTS, ...NAMED_CONTROLS.values()]);

/** These are what a reference counts. The first operand of each is its channel, and the last its step. */
export function isChannelEvent(opcode: Opcode): boolean {
  return COUNTED.has(opcode);
}

/** The form that a listing shows for the event at this offset. */
export function eventOpcodeAt(bytes: Uint8Array, offset: number): Opcode {
  const opcode = BY_STATUS[bytes[offset]];
  return (opcode === CONTROL_CHANGE ? NAMED_CONTROLS.get(bytes[offset + 1]) : undefined) ?? opcode;
}
