import { littleEndianAt } from '../../../base/bytes';
import { DATA, readCommand, writeCommand } from '../../../kit/listing/commands';
import type { ListingBuilder } from '../../../kit/listing/listing-builder';
import type { Command } from '../../../model/listing';
import type { Code } from '../layout/file-layout';
import { Instruction, OP } from '../layout/instruction';
import { commandForms, isUndefinedCommand } from '../opcodes/commands';
import { ALLOCATE_TRACKS } from '../opcodes/flow';
import { operandOutOfRange } from '../opcodes/operands';

/** A shorter stretch is only the tail of a track, and gets no label. */
const FEWEST_LABELLED = 4;
/** Far more than real files have. It keeps a large file of filler from becoming a row for every byte. */
const MOST_BYTES_READ = 0x40000;
/** Commands of up to so many bytes fit a small integer, and a song repeats few of them many times. */
const LONGEST_KEY = 3;

/** Unreached commands, up to one that does not lead on to the next. */
export interface UnreachedRun {
  readonly offset: number;
  /** Whether it ends in `ret`. */
  readonly isSubroutine: boolean;
}

/** How some bytes read, wherever they are. */
interface Reading extends Omit<Command, 'offset'> {
  readonly bytes: readonly number[];
  readonly remark: string;
}

/** Reads bytes that no track reaches, which are often music that was cut off or left unused. */
export class UnreachedReader {
  private readonly instruction: Instruction;
  /** By the bytes, as one number. No command begins with another, so the size need not be part of it. */
  private readonly readings = new Map<number, Reading | undefined>();

  constructor(private readonly code: Code) {
    this.instruction = new Instruction(code.bytes);
  }

  /** The command at an offset, if it is one that a converter could have written. A zero is taken for padding. */
  commandAt(offset: number): Reading | undefined {
    const { instruction } = this;
    const { bytes, base } = this.code;
    if (offset < base || bytes[offset] === 0 || !instruction.read(offset)) return undefined;
    const { opcode, operand } = instruction;
    if (opcode >= OP.openTrack && opcode <= OP.call && base + operand >= bytes.length) return undefined;
    const size = instruction.end - offset;
    if (size > LONGEST_KEY || bytes[offset] === OP.allocateTracks) return this.read();
    const key = littleEndianAt(bytes, offset, size);
    if (!this.readings.has(key)) this.readings.set(key, this.read());
    return this.readings.get(key);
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
    const run: Reading[] = [];
    let runStart = start;
    for (let at = start; at < end;) {
      const command = this.commandAt(at);
      if (!command || at + command.size > end) {
        run.length = 0;
        runStart = ++at;
        continue;
      }
      const first = bytes[at];
      run.push(command);
      at += command.size;
      const isClosed = first === OP.end || first === OP.return || first === OP.jump;
      if (!isClosed && (at < end || at === bytes.length)) continue;
      const isSubroutine = first === OP.return;
      if (isSubroutine || run.length >= FEWEST_LABELLED) runs.push({ offset: runStart, isSubroutine });
      addRows(builder, runStart, run);
      run.length = 0;
      runStart = at;
    }
  }

  /** Of the instruction that was last taken apart. */
  private read(): Reading | undefined {
    const { bytes } = this.code;
    const { offset } = this.instruction;
    const opcode =
      bytes[offset] === OP.allocateTracks ? ALLOCATE_TRACKS : commandForms().of(this.instruction);
    const command = readCommand(opcode, bytes, offset);
    if (!command || isUndefinedCommand(opcode) || operandOutOfRange(command)) return undefined;
    const { size, values } = command;
    if (writeCommand(opcode, values).length !== size) return undefined;
    const remark = `reads as ${opcode.mnemonic} ${values.join(', ')}`.trimEnd();
    return { size, opcode, values, remark, bytes: Array.from(bytes.subarray(offset, offset + size)) };
  }
}

function addRows(builder: ListingBuilder, start: number, run: readonly Reading[]): void {
  let offset = start;
  for (const { size, bytes, remark } of run) {
    const row = builder.add({ offset, size, opcode: DATA, values: bytes });
    if (row) row.remark = remark;
    offset += size;
  }
}
