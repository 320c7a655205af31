import { remembered } from '../../../base/cache';
import { DATA } from '../../../kit/listing/commands';
import type { Listing } from '../../../model/listing';
import type { Opcode } from '../../../model/opcode';
import type { Argument, CommandStatement, Statement } from '../../../model/program';
import { UnreachedReader } from '../decode/unreached';
import { type Code, codeOf, headerEnd, type Magic } from '../layout/file-layout';
import { ssarRecordCount } from '../layout/ssar-entries';
import {
  COMMANDS_POINTER,
  commonFields,
  ENTRY,
  ENTRY_COUNT,
  UNPADDED,
  UNUSED_ENTRY,
} from '../opcodes/header';
import { FILE_ALIGNMENT } from './expand';

/** More unreached zeros than padding makes are data, of which an edit must neither add nor drop any. */
function endsInPadding({ rows }: Listing, bytes: Uint8Array): boolean {
  const lastUsed = rows.findLast(({ opcode }) => opcode !== DATA);
  const tail = bytes.subarray(lastUsed ? lastUsed.offset + lastUsed.size : 0).subarray(-FILE_ALIGNMENT);
  return bytes.length % FILE_ALIGNMENT === 0 && (tail.length < FILE_ALIGNMENT || tail.some(Boolean));
}

/** Takes off the zeros that padding will put back. */
function withoutPadding(statements: readonly Statement[]): Statement[] {
  const kept = [...statements];
  for (let zeros = 1; zeros < FILE_ALIGNMENT; zeros++) {
    const last = kept.at(-1);
    if (last?.type !== 'command' || last.opcode !== DATA || last.args.at(-1)?.value !== 0) break;
    // A label must keep a byte to point at.
    if (last.args.length === 1 && kept.at(-2)?.type === 'label') break;
    kept.pop();
    if (last.args.length > 1) kept.push({ ...last, args: last.args.slice(0, -1) });
  }
  return kept;
}

function shortened(statement: CommandStatement): CommandStatement {
  const { opcode, args } = statement;
  if (opcode === ENTRY && args.at(-1)?.value === 0) return { ...statement, args: args.slice(0, -1) };
  if (opcode === UNUSED_ENTRY && args.every(({ value }) => value === 0)) return { ...statement, args: [] };
  return statement;
}

/** The same command without a pitch for transposing to move, since edits must leave unreached bytes alone. */
const frozen = remembered((opcode: Opcode): Opcode => {
  const layout = opcode.layout.map((part) =>
    typeof part !== 'number' && part.syntax === 'key' ? { ...part, syntax: undefined } : part,
  );
  return { ...opcode, layout, transposed: undefined };
});

const argumentsOf = remembered((values: readonly number[]): Argument[] => values.map((value) => ({ value })));

/** Writes each row of data that reads as one command as that command. Its pointers stay plain numbers. */
function withUnreachedCommands(statements: readonly Statement[], { rows }: Listing, code: Code): Statement[] {
  const reader = new UnreachedReader(code);
  return statements.map((statement) => {
    const row =
      statement.type === 'command' &&
      statement.opcode === DATA &&
      statement.row !== undefined &&
      rows[statement.row];
    const command = row && reader.commandAt(row.offset);
    if (!command || command.size !== row.size) return statement;
    return {
      type: 'command',
      opcode: frozen(command.opcode),
      args: argumentsOf(command.values),
      row: statement.row,
    };
  });
}

export function condense(
  magic: Magic,
  listed: readonly Statement[],
  listing: Listing,
  bytes: Uint8Array,
): Statement[] {
  const implied = new Map(
    commonFields(magic).map(({ opcode, expected }) => [opcode, expected(bytes.length)]),
  );
  implied.set(ENTRY_COUNT, ssarRecordCount(bytes));
  const code = codeOf(magic, bytes, 0);
  const statements = withUnreachedCommands(listed, listing, code);
  const followsHeader = code.base === headerEnd(magic, bytes);
  const isImplied = ({ opcode, args }: CommandStatement): boolean => {
    if (opcode !== COMMANDS_POINTER) return implied.has(opcode) && implied.get(opcode) === args[0].value;
    return followsHeader && (args[0].label !== undefined || args[0].value === bytes.length);
  };
  const unpadded: Statement = { type: 'command', opcode: UNPADDED, args: [] };
  return (endsInPadding(listing, bytes) ? withoutPadding(statements) : [unpadded, ...statements])
    .filter((statement) => statement.type === 'label' || !isImplied(statement))
    .map((statement) => (statement.type === 'label' ? statement : shortened(statement)));
}
