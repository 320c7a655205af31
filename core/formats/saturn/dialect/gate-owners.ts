import type { CommandStatement, Statement } from '../../../model/program';
import { isChannelEvent } from '../opcodes';
import { NOTE } from '../opcodes/events';
import { EXTEND_BY_OPCODE, REFERENCE } from '../opcodes/flow';

/**
 * A gate extend of a listing, with the row of the note that it lengthens. An edit that parts the two would
 * otherwise change the length of a note that nobody touched.
 */
interface OwnedExtend extends CommandStatement {
  readonly ownerRow: number;
}

const isOwned = (statement: Statement): statement is OwnedExtend => 'ownerRow' in statement;

/** Whether pending gate extends are used up here. */
const takesGate = (statement: Statement): boolean =>
  statement.type === 'command' && (isChannelEvent(statement.opcode) || statement.opcode === REFERENCE);

export function withOwners(statements: readonly Statement[]): Statement[] {
  const result = [...statements];
  let ownerRow: number | undefined;
  for (let index = result.length - 1; index >= 0; index--) {
    const statement = result[index];
    if (statement.type !== 'command') continue;
    if (takesGate(statement) || statement.opcode.kind === 'header') {
      ownerRow = statement.opcode === NOTE ? statement.row : undefined;
    } else if (ownerRow !== undefined && EXTEND_BY_OPCODE.get(statement.opcode)?.of === 'gate') {
      const owned: OwnedExtend = { ...statement, ownerRow };
      result[index] = owned;
    }
  }
  return result;
}

/** Moves gate extends below what was inserted in front of their note, and deletes them with their note. */
export function followingOwners(statements: readonly Statement[]): Statement[] {
  const rows = new Set(statements.map(({ row }) => row));
  const result: (Statement | undefined)[] = [];
  let waiting: { extend: OwnedExtend; index: number }[] = [];
  const deleteWaiting = (): void => {
    for (const { index } of waiting) result[index] = undefined;
  };
  for (const statement of statements) {
    result.push(statement);
    const ownerRow = waiting.at(0)?.extend.ownerRow;
    const isTyped = statement.line !== undefined;
    if (ownerRow !== undefined && statement.type === 'command') {
      if (statement.row === ownerRow || (isTyped && statement.opcode === NOTE && !rows.has(ownerRow))) {
        // The note itself, or one that was typed in its place.
        waiting = [];
      } else if (statement.row !== undefined && statement.row > ownerRow && !rows.has(ownerRow)) {
        deleteWaiting();
        waiting = [];
      } else if (takesGate(statement)) {
        deleteWaiting();
        waiting = waiting.map(({ extend }) => ({ extend, index: result.push(extend) - 1 }));
      }
    }
    if (isOwned(statement)) waiting.push({ extend: statement, index: result.length - 1 });
  }
  return result.filter((statement) => statement !== undefined);
}
