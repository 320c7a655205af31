import { ALIGN, DATA, storableRange, writeCommand } from '../listing/commands';
import { InputError } from '../model/diagnostic';
import { LIMITS } from '../model/limits';
import type { Argument, CommandStatement, Layout, Statement } from '../model/program';
import { clamp, hexOffset } from '../text/numbers';
import { operandAt, operandList, storageFault, usageMessage } from './operands';
import { quoted } from './problems';

/** Receives an error, with the index of the argument at fault if one is. */
export type Report = (at: Statement, message: string, argument?: number) => void;

export interface Encoding {
  /** Worthless if anything was reported. */
  readonly bytes: Uint8Array;
  /** By statement, and then the size of the file. */
  readonly offsets: readonly number[];
}

function needsLayout({ label, derive }: Argument): boolean {
  return label !== undefined || derive !== undefined;
}

/** Undefined, after a report, if a value is missing or cannot be stored. */
function write(
  statement: CommandStatement,
  valueOf: (argument: Argument, index: number) => number,
  report: Report,
): number[] | undefined {
  const { opcode, args } = statement;
  if (opcode !== DATA && args.length !== operandList(opcode).length) {
    report(statement, usageMessage(opcode));
    return undefined;
  }
  const values: number[] = [];
  try {
    for (const argument of args) {
      const value = valueOf(argument, values.length);
      const fault = storageFault(opcode, operandAt(opcode, values.length), value);
      if (fault) throw new InputError(fault);
      values.push(value);
    }
    return writeCommand(
      opcode,
      values,
      args.map(({ width }) => width),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(statement, error.message, values.length < args.length ? values.length : undefined);
    return undefined;
  }
}

/** The bytes of a command at an offset, with stand-ins for the values that the layout will give. */
function draft(statement: CommandStatement, offset: number, report: Report): ArrayLike<number> | undefined {
  const valueOf = (argument: Argument, index: number): number =>
    needsLayout(argument)
      ? clamp(argument.value, ...storableRange(operandAt(statement.opcode, index)))
      : argument.value;
  const bytes = write(statement, valueOf, report);
  if (!bytes || statement.opcode !== ALIGN) return bytes;
  if (needsLayout(statement.args[0])) {
    report(statement, 'An alignment must be a number.', 0);
    return undefined;
  }
  const multiple = statement.args[0].value;
  return new Uint8Array((multiple - (offset % multiple)) % multiple);
}

function layoutOf(statements: readonly Statement[], offsets: readonly number[], report: Report): Layout {
  const labels = new Map<string, number>();
  statements.forEach((statement, index) => {
    if (statement.type !== 'label') return;
    if (labels.has(statement.name)) report(statement, `The label ${quoted(statement.name)} is taken.`);
    else labels.set(statement.name, offsets[index]);
  });
  let byStatement: Map<Statement, number> | undefined;
  return {
    size: offsets[statements.length],
    offsetOf(place) {
      if (typeof place === 'string') {
        const offset = labels.get(place);
        if (offset === undefined) throw new InputError(`There is no label ${quoted(place)}.`);
        return offset;
      }
      byStatement ??= new Map(statements.map((statement, index) => [statement, offsets[index]]));
      const offset = byStatement.get(place);
      if (offset === undefined) throw new Error('A dialect asked for a statement that it did not give.');
      return offset;
    },
  };
}

/** Lays out and stores statements that a dialect has expanded. */
export function encode(statements: readonly Statement[], report: Report): Encoding {
  const stored: number[] = [];
  const offsets: number[] = [];
  const unfinished: [statement: CommandStatement, index: number][] = [];
  for (const statement of statements) {
    offsets.push(stored.length);
    const bytes = statement.type === 'command' && draft(statement, stored.length, report);
    if (!bytes) continue;
    if (stored.length + bytes.length > LIMITS.sequenceBytes) {
      report(statement, `The sequence goes on past the limit at ${hexOffset(LIMITS.sequenceBytes)}.`);
      return { bytes: new Uint8Array(), offsets };
    }
    for (let i = 0; i < bytes.length; i++) stored.push(bytes[i]);
    if (statement.args.some(needsLayout)) unfinished.push([statement, offsets.length - 1]);
  }
  offsets.push(stored.length);

  const file = new Uint8Array(stored);
  const layout = layoutOf(statements, offsets, report);
  const finalValue = ({ value, label, derive }: Argument): number =>
    derive ? derive(layout) : value + (label === undefined ? 0 : layout.offsetOf(label));
  for (const [statement, index] of unfinished) {
    const bytes = write(statement, finalValue, report);
    if (bytes?.length === offsets[index + 1] - offsets[index]) file.set(bytes, offsets[index]);
    else if (bytes) report(statement, 'A label in a variable-width number needs a width, as in "Label:2".');
  }
  return { bytes: file, offsets };
}
