import { remembered } from '../../base/cache';
import type { Opcode, Operand } from '../../model/opcode';
import { DATA, operandsOf } from '../listing/commands';

/** The bytes that a form takes when each of its numbers is as short as one can be. */
export const shortestSize = remembered(
  ({ layout }: Opcode): number =>
    layout.flatMap((part) => (typeof part === 'number' ? part : part.codec.write(part.codec.min))).length,
);

/** The operand that a statement's argument is for. That of data repeats. */
export function operandAt(opcode: Opcode, index: number): Operand {
  return operandsOf(opcode)[opcode === DATA ? 0 : index];
}

/** "velocity, length", with brackets round what may be left out. */
export function operandNames(opcode: Opcode): string {
  return operandsOf(opcode)
    .map(({ name, optional }) => (optional ? `[${name}]` : name))
    .join(', ');
}

/** What to say of a statement with too few or too many operands. */
export function usageMessage(opcode: Opcode): string {
  const names = operandNames(opcode);
  return names ? `"${opcode.mnemonic}" takes: ${names}.` : `"${opcode.mnemonic}" takes no operands.`;
}

/** Why a value cannot be stored, if it cannot. */
export function storageFault(opcode: Opcode, operand: Operand, value: number): string | undefined {
  // Every value of every edit passes here, so no range is allocated.
  const min = operand.storable ? operand.storable[0] : operand.codec.min;
  const max = operand.storable ? operand.storable[1] : operand.codec.max;
  if (Number.isInteger(value) && value >= min && value <= max) return undefined;
  return `${value} does not fit: the ${operand.name} of "${opcode.mnemonic}" must be ${min} to ${max}.`;
}

/** Why a value that can be stored makes no sense, if it makes none. */
export function rangeWarning(opcode: Opcode, { name, range }: Operand, value: number): string | undefined {
  if (!range || (value >= range[0] && value <= range[1])) return undefined;
  return `The ${name} of "${opcode.mnemonic}" is meant to be ${range[0]} to ${range[1]}, not ${value}.`;
}
