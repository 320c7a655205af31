import { hexOffset } from '../../base/numbers';
import { operandsOf } from '../../kit/listing/commands';
import { showSemitones } from '../../kit/listing/music-terms';
import { storageFault } from '../../kit/statements/operands';
import { InputError } from '../../model/diagnostic';
import type { Listing, Row } from '../../model/listing';
import type { Argument, CommandStatement, Statement } from '../../model/program';
import type { Lines } from './program';

/** A row as messages name it. */
export function rowName({ opcode, offset }: Row): string {
  return `"${opcode.mnemonic}" at ${hexOffset(offset)}`;
}

function isOneOf(rows: ReadonlySet<number>): (statement: Statement) => boolean {
  return ({ type, row }) => type === 'command' && row !== undefined && rows.has(row);
}

function commandOfRow(statements: readonly Statement[], row: number): CommandStatement | undefined {
  return statements.find((each): each is CommandStatement => each.type === 'command' && each.row === row);
}

function refuseDerived(row: Row): never {
  throw new InputError(
    `The ${rowName(row)} is worked out from the rest of the file. To force another value, overwrite its bytes.`,
  );
}

function spliced(statements: readonly Statement[], index: number, added: readonly Statement[]): Statement[] {
  return statements.slice(0, index).concat(added, statements.slice(index));
}

/** The labels of deleted rows stay, and so come to stand for whatever follows. */
export function deleted({ statements }: Lines, listing: Listing, rows: readonly number[]): Statement[] {
  const isDeleted = isOneOf(new Set(rows));
  const kept = statements.filter((each) => !isDeleted(each));
  return kept.length < statements.length ? kept : refuseDerived(listing.rows[rows[0]]);
}

export function inserted(
  { statements }: Lines,
  row: number,
  side: 'before' | 'after',
  added: readonly Statement[],
): Statement[] {
  const isAnchor = isOneOf(new Set([row]));
  const index = side === 'before' ? statements.findIndex(isAnchor) : statements.findLastIndex(isAnchor);
  if (index >= 0) return spliced(statements, side === 'before' ? index : index + 1, added);

  // The row is one that the dialect works out, so the nearest row above it that has a statement serves instead.
  const above = statements.reduce(
    (best, { row: other = -1 }) => (other < row ? Math.max(best, other) : best),
    -1,
  );
  return spliced(statements, statements.findLastIndex(isOneOf(new Set([above]))) + 1, added);
}

function isRetyped(written: Argument, shown: Argument | undefined): boolean {
  return written.width === undefined && written.value === shown?.value && written.label === shown.label;
}

/** Operands that were left as the list shows them stay as they are stored: as wide, and as derived, as they were. */
function keepingUnchanged(
  written: CommandStatement,
  shown: CommandStatement,
  stored: CommandStatement,
): CommandStatement {
  if (written.opcode !== shown.opcode) return written;
  const isUnchanged = written.args.map((argument, index) => isRetyped(argument, shown.args.at(index)));
  if (written.args.length === shown.args.length && isUnchanged.every(Boolean))
    return { ...stored, line: written.line };
  if (stored.opcode !== shown.opcode) return written;
  const count = Math.max(
    Math.min(stored.args.length, written.args.length),
    isUnchanged.lastIndexOf(false) + 1,
  );
  const args = written.args.map(
    (argument, index) => (isUnchanged[index] ? stored.args.at(index) : undefined) ?? argument,
  );
  return { ...written, args: args.slice(0, count) };
}

export function replaced(
  { statements, listed }: Lines,
  listing: Listing,
  rows: readonly number[],
  added: readonly Statement[],
): Statement[] {
  const isReplaced = isOneOf(new Set(rows));
  const index = statements.findIndex(isReplaced);
  if (index < 0) refuseDerived(listing.rows[rows[0]]);
  const [written] = added;
  const [shown, stored] = [commandOfRow(listed, rows[0]), commandOfRow(statements, rows[0])];
  const isOneForOne =
    rows.length === 1 && added.length === 1 && written.type === 'command' && shown && stored;
  return spliced(
    statements.filter((each) => !isReplaced(each)),
    index,
    isOneForOne ? [keepingUnchanged(written, shown, stored)] : added,
  );
}

/** The same statement if it has no pitch, and undefined if a pitch leaves its range. */
function transposedCommand(command: CommandStatement, semitones: number): CommandStatement | undefined {
  if (command.opcode.transposed) {
    const opcode = command.opcode.transposed(semitones);
    return opcode && { ...command, opcode };
  }
  let moved = command;
  for (const [index, operand] of operandsOf(command.opcode).entries()) {
    if (operand.syntax !== 'key' || index >= command.args.length) continue;
    const { value: old } = command.args[index];
    const value = old + semitones;
    const [min, max] = operand.range ?? [-Infinity, Infinity];
    // A value outside the range, such as one that means "none", is no pitch.
    if (old < min || old > max) continue;
    if (value < min || value > max || storageFault(command.opcode, operand, value)) return undefined;
    moved = { ...moved, args: moved.args.with(index, { ...moved.args[index], value }) };
  }
  return moved;
}

export function transposed(
  { statements }: Lines,
  listing: Listing,
  rows: readonly number[],
  semitones: number,
): Statement[] {
  const isChosen = isOneOf(new Set(rows));
  const result = statements.map((each) => {
    if (each.type !== 'command' || each.row === undefined || !isChosen(each)) return each;
    const moved = transposedCommand(each, semitones);
    if (moved) return moved;
    const name = rowName(listing.rows[each.row]);
    throw new InputError(
      `The ${name} cannot move by ${showSemitones(semitones)}: it would leave the range of keys.`,
    );
  });
  if (semitones !== 0 && result.every((each, index) => each === statements[index])) {
    throw new InputError('The selection holds no notes to transpose.');
  }
  return result;
}
