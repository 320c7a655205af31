import { type Command, DATA, readCommand, writeCommand } from '../../../listing/commands';
import type { ListingBuilder } from '../../../listing/listing-builder';
import type { Code } from '../file-layout';
import { Instruction, OP } from '../instruction';
import { commandForms, isUndefinedCommand } from '../opcodes/commands';
import { ALLOCATE_TRACKS } from '../opcodes/flow';
import { operandOutOfRange } from '../opcodes/operands';

/** A shorter stretch is only the tail of a track, and gets no label. */
const FEWEST_LABELLED = 4;
/** Far more than real files have. It keeps a large file of filler from becoming a row for every byte. */
const MOST_BYTES_READ = 0x40000;

/** Unreached commands, up to one that does not lead on to the next. */
export interface UnreachedRun {
  readonly offset: number;
  /** Whether it ends in `ret`. */
  readonly isSubroutine: boolean;
}

/** Reads bytes that no track reaches, which are often music that was cut off or left unused. */
export class UnreachedReader {
  private readonly instruction: Instruction;

  constructor(private readonly code: Code) {
    this.instruction = new Instruction(code.bytes);
  }

  /** The command at an offset, if it is one that a converter could have written. A zero is taken for padding. */
  commandAt(offset: number): Command | undefined {
    const { instruction } = this;
    const { bytes, base } = this.code;
    if (offset < base || bytes[offset] === 0 || !instruction.read(offset)) return undefined;
    const { opcode, operand } = instruction;
    if (opcode >= OP.openTrack && opcode <= OP.call && base + operand >= bytes.length) return undefined;
    const form = bytes[offset] === OP.allocateTracks ? ALLOCATE_TRACKS : commandForms().of(instruction);
    const command = readCommand(form, bytes, offset);
    if (!command || isUndefinedCommand(form) || operandOutOfRange(command)) return undefined;
    return writeCommand(form, command.values).length === command.size ? command : undefined;
  }

  /** Gives each such command a row of data to itself, which says how it reads. Returns the runs that deserve a label. */
  list(builder: ListingBuilder): UnreachedRun[] {
    const runs: UnreachedRun[] = [];
    const { bytes, base } = this.code;
    let allowance = MOST_BYTES_READ;
    for (let start = base; start < bytes.length && !builder.isFull;) {
      let end = start;
      while (end < bytes.length && !builder.rowAt(end)) end++;
      allowance -= end - start;
      if (end > start && allowance >= 0) this.listGap(builder, start, end, runs);
      start = end + (builder.rowAt(end)?.size ?? 0);
    }
    return runs;
  }

  /** Only runs that end as a track does, or that lead into listed commands, are taken for commands. */
  private listGap(builder: ListingBuilder, start: number, end: number, runs: UnreachedRun[]): void {
    const { bytes } = this.code;
    let run: Command[] = [];
    for (let at = start; at < end;) {
      const command = this.commandAt(at);
      if (!command || at + command.size > end) {
        run = [];
        at++;
        continue;
      }
      run.push(command);
      at += command.size;
      const first = bytes[command.offset];
      const isClosed = first === OP.end || first === OP.return || first === OP.jump;
      if (!isClosed && (at < end || at === bytes.length)) continue;
      const isSubroutine = first === OP.return;
      if (isSubroutine || run.length >= FEWEST_LABELLED) runs.push({ offset: run[0].offset, isSubroutine });
      for (const each of run) this.addRow(builder, each);
      run = [];
    }
  }

  private addRow(builder: ListingBuilder, { offset, size, opcode, values }: Command): void {
    const data = new Array<number>(size);
    for (let i = 0; i < size; i++) data[i] = this.code.bytes[offset + i];
    const row = builder.add({ offset, size, opcode: DATA, values: data });
    const operands = values.reduce((text, value, index) => `${text}${index > 0 ? ', ' : ' '}${value}`, '');
    if (row) row.remark = `reads as ${opcode.mnemonic}${operands}`;
  }
}
