import { operandsOf } from '../../../kit/listing/commands';
import type { Command } from '../../../model/listing';
import type { Game } from '../layout/games';
import type { Level } from '../opcodes/define';
import { isDistance } from '../opcodes/operands';

/** The index of the operand that points somewhere, or -1. No command has two. */
export function pointerIndex({ opcode }: Pick<Command, 'opcode'>): number {
  return operandsOf(opcode).findIndex(({ syntax }) => syntax === 'address');
}

/** The offset that a command points at, or -1 if it has no pointer. It may be outside the file. */
export function targetOf(command: Command): number {
  const index = pointerIndex(command);
  if (index < 0) return -1;
  const { opcode, offset, size, values } = command;
  return isDistance(operandsOf(opcode)[index]) ? (offset + size + values[index]) & 0xffff : values[index];
}

export const JUMPS: readonly string[] = ['jump', 'rjump'];
export const BRANCHES: readonly string[] = ['beqz', 'bltz', 'bgez', 'rbeqz', 'rbltz'];
export const CHANNEL_STARTS: readonly string[] = ['ldchan', 'rldchan'];
export const LAYER_STARTS: readonly string[] = ['ldlayer', 'rldlayer'];

/** Whether the script can go on with the bytes that follow. */
export function goesOn({ opcode: { mnemonic }, values }: Command, level: Level): boolean {
  if (mnemonic === 'end' || mnemonic === 'stop' || JUMPS.includes(mnemonic)) return false;
  if (mnemonic === 'runseq') return values[0] !== 0xff;
  return level !== 'layer' || !(mnemonic === 'delay1' || (mnemonic === 'delay' && values[0] > 0));
}

/** The layer that a command's number stands for. In Super Mario 64 it may be one that does not exist. */
export function layerNumber(game: Game, stored: number): number {
  return game.isZelda && stored > 3 ? 0 : stored;
}
