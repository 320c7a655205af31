import { hex } from '../../../base/numbers';
import { readCommand } from '../../../kit/listing/commands';
import type { Command } from '../../../model/listing';
import { endsTrack, opcodeAt, UNDEFINED } from '../opcodes';

/** Undefined if the data ends before the command does. */
export function commandAt(bytes: Uint8Array, at: number): Command | undefined {
  return at < bytes.length ? readCommand(opcodeAt(bytes, at), bytes, at) : undefined;
}

/** A track's commands in the order of the file, up to its end, an undefined byte or the end of the data. */
export function* trackCommands(bytes: Uint8Array, start: number): Generator<Command> {
  for (
    let command = commandAt(bytes, start);
    command;
    command = commandAt(bytes, command.offset + command.size)
  ) {
    yield command;
    if (endsTrack(command.opcode) || command.opcode === UNDEFINED) return;
  }
}

export function cutMessage(track: number): string {
  return `The file is cut short: track ${track} has no end command.`;
}

export function undefinedMessage(byte: number): string {
  return `${hex(byte, 2)} is not a known command and its length is unknown, so the track stops here.`;
}
