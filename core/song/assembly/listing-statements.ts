import { DATA, spansOf, writeCommand } from '../../kit/listing/commands';
import { labelBefore } from '../../kit/listing/lookup';
import { operandAt, shortestSize, storageFault } from '../../kit/statements/operands';
import type { Listing, Row } from '../../model/listing';
import type { Argument, CommandStatement, Statement } from '../../model/program';

/** A row's values, with the widths of those that are stored longer than they need be. */
function storedArguments(row: Row, bytes: Uint8Array): Argument[] {
  const args: Argument[] = row.values.map((value) => ({ value }));
  if (row.opcode === DATA || row.size === shortestSize(row.opcode)) return args;
  for (const { offset, size, operand } of spansOf(row, bytes)) {
    if (operand === undefined) continue;
    const { codec } = operandAt(row.opcode, operand);
    if (size > codec.write(codec.read(bytes, offset)).length)
      args[operand] = { ...args[operand], width: size };
  }
  return args;
}

function withLabels(listing: Listing, commandOf: (row: Row, index: number) => CommandStatement): Statement[] {
  const { rows, labels } = listing;
  const statements: Statement[] = [];
  let nextLabel = 0;
  const addLabelsUpTo = (offset: number): void => {
    while (nextLabel < labels.length && labels[nextLabel].offset <= offset) {
      statements.push({ type: 'label', name: labels[nextLabel++].name });
    }
  };
  rows.forEach((row, index) => {
    addLabelsUpTo(row.offset);
    statements.push(commandOf(row, index));
  });
  addLabelsUpTo(Infinity);
  return statements;
}

/** A row's statement, with labels for places. */
export function rowStatement(listing: Listing, bytes: Uint8Array, index: number): CommandStatement {
  const row = listing.rows[index];
  const args = storedArguments(row, bytes);
  row.targets?.forEach((target, operand) => {
    const label = target === undefined ? undefined : labelBefore(listing, target);
    if (target === undefined || !label) return;
    args[operand] = { ...args[operand], value: target - label.offset, label: label.name };
  });
  return { type: 'command', opcode: row.opcode, args, row: index };
}

/** One statement for each label and row: what a dialect condenses. */
export function listingStatements(listing: Listing, bytes: Uint8Array): Statement[] {
  return withLabels(listing, (_, index) => rowStatement(listing, bytes, index));
}

/**
 * Statements that give the bytes with no help from a dialect. A row is data unless `isUsable` accepts it and it is
 * stored just as the assembler would store it.
 */
export function rawStatements(
  listing: Listing,
  bytes: Uint8Array,
  isUsable: (row: Row) => boolean,
): Statement[] {
  return withLabels(listing, (row, index) => {
    const { opcode, values, offset, size } = row;
    const args = storedArguments(row, bytes);
    const widths = args.map(({ width }) => width);
    const written = writeCommand(opcode, values, widths);
    const isExact =
      isUsable(row) &&
      values.every((value, operand) => !storageFault(opcode, operandAt(opcode, operand), value)) &&
      written.length === size &&
      written.every((byte, at) => byte === bytes[offset + at]);
    if (isExact) return { type: 'command', opcode, args, row: index };
    const data = Array.from(bytes.subarray(offset, offset + size), (value) => ({ value }));
    return { type: 'command', opcode: DATA, args: data, row: index };
  });
}
