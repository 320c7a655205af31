import type { Severity } from '../../../model/diagnostic';
import type { Opcode } from '../../../model/opcode';
import type { HeaderFields } from './header-fields';

export const CHANNEL_COUNT = 4;
export const NOISE_CHANNEL = 3;

export type Finding = readonly [severity: Severity, message: string];

/** A command of a track. An operand with the syntax `address` is the number of a track. */
export interface TrackOpcode extends Opcode {
  /**
   * `call`: goes to a track and comes back. `restart`: names tracks for after the song's end. `end`: nothing
   * follows. `data`: its operand counts bytes to pass over.
   */
  readonly flow?: 'call' | 'restart' | 'end' | 'data';
  /** What is wrong with a command of these values and this size in bytes. */
  readonly check?: (values: readonly number[], size: number) => Finding | undefined;
}

/** Whether a command can be the last of a track. A call can, as it may be a jump. */
export function endsTrack({ flow }: TrackOpcode): boolean {
  return flow === 'end' || flow === 'call';
}

/** Which parts a header has. They come in this order. */
export interface HeaderShape {
  /** A byte that says which of the other parts follow. */
  readonly typed: boolean;
  /** A count, and the address of each track. */
  readonly table: boolean;
  /** The first track of each channel; in a typed header, after a count of channels. */
  readonly entries: boolean;
}

/** What the decoder and the assembler need to know of one of ATMlib's encodings. */
export interface Encoding {
  readonly fields: HeaderFields;
  /** Absent where the file's first byte gives it. */
  readonly shape?: HeaderShape;
  /** What each channel sounds like. */
  readonly voices: readonly string[];
  /** The documented commands. */
  readonly commands: readonly TrackOpcode[];
  /** Further forms, which the documented ones stand for. */
  readonly variants?: readonly TrackOpcode[];
  opcodeAt(bytes: Uint8Array, offset: number): TrackOpcode;
}
