import { clamp, hexOffset } from '../../base/numbers';
import { quoted } from '../../base/quoted';
import { InputError } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';
import type { Opcode, Operand } from '../../model/opcode';
import type { Argument, CommandStatement, Layout, Report, Statement } from '../../model/program';
import { U8 } from '../listing/codecs';
import { ALIGN, DATA, operandsOf, storableRange } from '../listing/commands';
import { storageFault, usageMessage } from './operands';

export interface Encoding {
  /** Worthless if anything was reported. */
  readonly bytes: Uint8Array;
  /** By statement, and then the size of the file. */
  readonly offsets: readonly number[];
}

/** Most dialects ask after few statements, and searching for those is far quicker than indexing them all. */
const MOST_SEARCHES = 100;

function needsLayout({ label, derive }: Argument): boolean {
  return label !== undefined || derive !== undefined;
}

/** Without a layout, a value that needs one has a stand-in. Throws InputError if it cannot be stored. */
function valueOf(opcode: Opcode, operand: Operand, argument: Argument, layout: Layout | undefined): number {
  let { value } = argument;
  if (!layout) value = needsLayout(argument) ? clamp(value, ...storableRange(operand)) : value;
  else if (argument.derive) value = argument.derive(layout);
  else if (argument.label !== undefined) value += layout.offsetOf(argument.label);
  const fault = storageFault(opcode, operand, value);
  if (fault) throw new InputError(fault);
  return value;
}

/** Bytes that grow as they are written. */
class Output {
  bytes = new Uint8Array(1024);
  position = 0;

  put(byte: number): void {
    if (this.position === this.bytes.length) {
      const grown = new Uint8Array(2 * this.bytes.length);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes[this.position++] = byte;
  }

  putCommand({ opcode, args }: CommandStatement, values: readonly number[]): void {
    if (opcode === DATA) {
      for (const value of values) this.put(value);
    } else if (opcode === ALIGN) {
      while (this.position % values[0] !== 0) this.put(0);
    } else {
      const stored = opcode.bits ? opcode.bits.pack(values) : values;
      let index = 0;
      for (const part of opcode.layout) {
        if (typeof part === 'number') this.put(part);
        else if (part.codec === U8) this.put(stored[index++]);
        else for (const byte of part.codec.write(stored[index], args[index++].width)) this.put(byte);
      }
    }
  }
}

/** False, after a report, if a value is missing or cannot be stored. */
function write(
  output: Output,
  statement: CommandStatement,
  layout: Layout | undefined,
  report: Report,
): boolean {
  const { opcode, args } = statement;
  const operands = operandsOf(opcode);
  if (opcode !== DATA && args.length !== operands.length) {
    report(statement, usageMessage(opcode));
    return false;
  }
  const values = new Array<number>(args.length);
  let index = 0;
  try {
    for (; index < args.length; index++) {
      values[index] = valueOf(opcode, operands[opcode === DATA ? 0 : index], args[index], layout);
    }
    output.putCommand(statement, values);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(statement, error.message, index < args.length ? index : undefined);
    return false;
  }
}

function layoutOf(statements: readonly Statement[], offsets: readonly number[], report: Report): Layout {
  const labels = new Map<string, number>();
  statements.forEach((statement, index) => {
    if (statement.type !== 'label') return;
    if (labels.has(statement.name))
      report(statement, `The label ${quoted(statement.name)} is already defined.`);
    else labels.set(statement.name, offsets[index]);
  });
  const indexes = new Map<Statement, number>();
  const indexOf = (statement: Statement): number => {
    if (!indexes.has(statement)) {
      if (indexes.size < MOST_SEARCHES) indexes.set(statement, statements.lastIndexOf(statement));
      else statements.forEach((each, index) => indexes.set(each, index));
    }
    return indexes.get(statement) ?? -1;
  };
  return {
    size: offsets[statements.length],
    offsetOf(place) {
      if (typeof place === 'string') {
        const offset = labels.get(place);
        if (offset === undefined) throw new InputError(`There is no label ${quoted(place)}.`);
        return offset;
      }
      const index = indexOf(place);
      if (index < 0) throw new Error('A dialect asked for a statement that it did not give.');
      return offsets[index];
    },
  };
}

/** Lays out and stores statements that a dialect has expanded. */
export function encode(statements: readonly Statement[], report: Report): Encoding {
  const output = new Output();
  const offsets: number[] = [];
  const unfinished: [statement: CommandStatement, index: number][] = [];
  for (const statement of statements) {
    offsets.push(output.position);
    if (statement.type !== 'command' || !write(output, statement, undefined, report)) continue;
    if (statement.args.some(needsLayout)) {
      if (statement.opcode === ALIGN) report(statement, 'An alignment must be a number.', 0);
      else unfinished.push([statement, offsets.length - 1]);
    }
    if (output.position > LIMITS.sequenceBytes) {
      report(statement, `The sequence goes on past the limit at ${hexOffset(LIMITS.sequenceBytes)}.`);
      return { bytes: new Uint8Array(), offsets };
    }
  }
  offsets.push(output.position);

  const layout = layoutOf(statements, offsets, report);
  for (const [statement, index] of unfinished) {
    output.position = offsets[index];
    if (write(output, statement, layout, report) && output.position !== offsets[index + 1]) {
      report(statement, 'A label in a variable-width number needs a width, as in "Label:2".');
    }
  }
  return { bytes: output.bytes.slice(0, layout.size), offsets };
}
