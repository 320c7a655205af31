import { ALIGN, operandsOf } from '../../../kit/listing/commands';
import { command } from '../../../kit/statements/statements';
import { InputError } from '../../../model/diagnostic';
import type { Opcode } from '../../../model/opcode';
import type { Argument, CommandStatement, Layout, Report, Statement } from '../../../model/program';
import type { Magic } from '../layout/file-layout';
import { TRACK_COUNT } from '../layout/instruction';
import { ALLOCATE_TRACKS, OPEN_TRACK } from '../opcodes/flow';
import {
  COMMANDS_POINTER,
  commonFields,
  ENTRY,
  ENTRY_COUNT,
  UNPADDED,
  UNUSED_ENTRY,
} from '../opcodes/header';

export const FILE_ALIGNMENT = 4;

/** By operand, for those that text leaves out. */
const ENTRY_DEFAULTS = [0, 0, 127, 64, 64, 0, 0];

type Derive = (layout: Layout) => number;

/** Statements by where they go in the file. Header lines may stand anywhere in the text. */
interface Parts {
  readonly fields: Map<Opcode, CommandStatement>;
  readonly entries: CommandStatement[];
  readonly body: Statement[];
}

function partsOf(statements: readonly Statement[], report: Report): Parts {
  const parts: Parts = { fields: new Map(), entries: [], body: [] };
  for (const statement of statements) {
    if (statement.type === 'label' || statement.opcode.kind !== 'header') parts.body.push(statement);
    else if (statement.opcode === ENTRY || statement.opcode === UNUSED_ENTRY) parts.entries.push(statement);
    else if (parts.fields.has(statement.opcode))
      report(statement, `"${statement.opcode.mnemonic}" is given twice.`);
    else parts.fields.set(statement.opcode, statement);
  }
  return parts;
}

function withDefaults(entry: CommandStatement): CommandStatement {
  const args = operandsOf(entry.opcode).map(
    (_, index) => entry.args.at(index) ?? { value: entry.opcode === ENTRY ? ENTRY_DEFAULTS[index] : 0 },
  );
  return { ...entry, args };
}

/** Gives each `alloctrack` without a mask the tracks that are opened before the next one. */
function withMasks(body: readonly Statement[]): Statement[] {
  const filled = [...body];
  let mask = 1;
  for (let index = body.length - 1; index >= 0; index--) {
    const statement = body[index];
    if (statement.type === 'label') continue;
    const { opcode, args } = statement;
    if (opcode.mnemonic.startsWith(OPEN_TRACK.mnemonic) && args[0].value < TRACK_COUNT)
      mask |= 1 << args[0].value;
    if (opcode !== ALLOCATE_TRACKS) continue;
    if (args.length === 0) filled[index] = { ...statement, args: [{ value: mask }] };
    mask = 1;
  }
  return filled;
}

/** Makes labelled operands count from the start of the commands. */
function relativeTo(base: Derive, statement: Statement): Statement {
  if (statement.type === 'label' || statement.args.every(({ label }) => label === undefined))
    return statement;
  const args = statement.args.map((argument): Argument => {
    const { label, value } = argument;
    if (label === undefined) return argument;
    const derive: Derive = (layout) => {
      const offset = layout.offsetOf(label) + value - base(layout);
      if (offset < 0) throw new InputError('The target lies before the start of the commands.');
      return offset;
    };
    return { ...argument, derive };
  });
  return { ...statement, args };
}

export function expand(magic: Magic, statements: readonly Statement[], report: Report): Statement[] {
  const { fields, entries, body } = partsOf(statements, report);
  const field = (opcode: Opcode, derive: Derive): CommandStatement =>
    fields.get(opcode) ?? { type: 'command', opcode, args: [{ value: 0, derive }] };
  // It takes no bytes, and marks the place without using up a name.
  const headerEnd = command(ALIGN, 1);
  const pointer = fields.get(COMMANDS_POINTER)?.args.at(0);
  const base: Derive = (layout) =>
    pointer?.label === undefined
      ? layout.offsetOf(headerEnd)
      : layout.offsetOf(pointer.label) + pointer.value;
  return [
    ...commonFields(magic).map(({ opcode, expected }) => field(opcode, ({ size }) => expected(size))),
    field(COMMANDS_POINTER, base),
    ...(magic === 'SSAR' ? [field(ENTRY_COUNT, () => entries.length)] : []),
    ...entries.map((entry) => relativeTo(base, withDefaults(entry))),
    headerEnd,
    ...withMasks(body).map((statement) => relativeTo(base, statement)),
    ...(fields.has(UNPADDED) ? [] : [command(ALIGN, FILE_ALIGNMENT)]),
  ];
}
