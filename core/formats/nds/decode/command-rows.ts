import { hex } from '../../../base/numbers';
import { readCommand } from '../../../kit/listing/commands';
import type { ListingBuilder } from '../../../kit/listing/listing-builder';
import type { Command, Row } from '../../../model/listing';
import type { Code } from '../layout/file-layout';
import { allocationAt, Instruction, OP, USE_INSTRUMENT } from '../layout/instruction';
import { commandForms, isUndefinedCommand } from '../opcodes/commands';
import { ALLOCATE_TRACKS } from '../opcodes/flow';
import { operandOutOfRange } from '../opcodes/operands';
import type { Start } from './header-rows';
import { namePlaces, type Reference } from './names';
import { Tracer, type Visitor } from './reach';
import { UnreachedReader } from './unreached';

/** Adds a row for each command that any song of the file can reach, and names the places that they point to. */
export class CommandLister implements Visitor {
  private readonly forms = commandForms();
  private readonly references: Reference[] = [];
  private endOfOverlap = -1;
  private entryName: string | undefined;

  constructor(
    private readonly builder: ListingBuilder,
    private readonly code: Code,
  ) {}

  get hasHadEnough(): boolean {
    return this.builder.isFull;
  }

  list(starts: readonly Start[]): void {
    this.listReached(starts);
    namePlaces(this.builder, this.references, new UnreachedReader(this.code).list(this.builder));
  }

  listReached(starts: readonly Start[]): void {
    const { builder, code } = this;
    for (const { offset, entryName } of starts) {
      builder.label(offset, entryName ?? 'Track0');
      if (allocationAt(code.bytes, offset) !== undefined && !builder.rowAt(offset))
        builder.read(ALLOCATE_TRACKS, offset);
    }
    const tracer = new Tracer(code, this, 'whole');
    for (const { offset, entryName } of starts) {
      this.entryName = entryName;
      tracer.trace(offset);
    }
  }

  command(instruction: Instruction, track: number): void {
    const form = this.forms.of(instruction);
    const command = readCommand(form, this.code.bytes, instruction.offset);
    const row = command && this.add(command);
    if (!row) return;
    if (instruction.opcode >= OP.openTrack && instruction.opcode <= OP.call)
      this.link(row, instruction, track);
    const warning = warningFor(row, instruction);
    if (warning) this.builder.report('warning', row.offset, row.size, warning);
  }

  fault(instruction: Instruction, from: number): void {
    const offset = instruction.offset < this.code.bytes.length ? instruction.offset : from;
    this.builder.report('error', offset, instruction.end - offset, instruction.fault());
  }

  /** Commands that are read out of step overlap several rows before they fall in again. One warning covers them. */
  private add(command: Command): Row | undefined {
    const { offset, size } = command;
    const other = this.builder.rowAt(offset);
    let row: Row | undefined;
    if (other?.opcode === ALLOCATE_TRACKS && other.offset === offset) {
      const message =
        'A track can reach this in mid-song, by a jump or because the commands above lack a "fin". ' +
        '"alloctrack" works only as a song’s first command, so that track would misread the two bytes after FE as commands.';
      this.builder.report('warning', offset, other.size, message);
    } else if (!other || offset !== this.endOfOverlap) {
      row = this.builder.add(command);
    }
    if (!row) this.endOfOverlap = offset + size;
    return row;
  }

  private link(row: Row, { opcode, operand, leading }: Instruction, track: number): void {
    const target = this.code.base + operand;
    if (!this.builder.link(row, row.values.length - 1, target)) return;
    const { entryName } = this;
    if (opcode === OP.openTrack) this.references.push({ target, role: 'track', track: leading, entryName });
    else if (opcode === OP.call) this.references.push({ target, role: 'subroutine', track, entryName });
    else this.references.push({ target, role: target <= row.offset ? 'loop' : 'branch', track, entryName });
  }
}

function warningFor(command: Command, { opcode, source, operand }: Instruction): string | undefined {
  const form = command.opcode;
  if (isUndefinedCommand(form)) {
    if (opcode === OP.allocateTracks)
      return '"alloctrack" works only as the first command of a song. Here the two bytes after FE are misread as commands.';
    return `The driver has no command ${hex(opcode, 2)}, and ignores it.`;
  }
  const isEnvelope = opcode >= OP.attack && opcode <= OP.release;
  if (isEnvelope && source === 'number' && operand > 127 && operand !== USE_INSTRUMENT) {
    return `The ${form.title.toLowerCase()} is ${operand}, but should be 0 to 127, or 255. It is played as 127.`;
  }
  return operandOutOfRange(command);
}

/** Flow leads to other rows. Variables and prefixes show in the listing's variables and its need of a seed. */
export function loneCommandAt(bytes: Uint8Array, offset: number): Command | undefined {
  const instruction = new Instruction(bytes);
  if (!instruction.read(offset) || bytes[offset] !== instruction.opcode) return undefined;
  const form = commandForms().of(instruction);
  if (form.kind === 'flow' || form.kind === 'variable') return undefined;
  const command = readCommand(form, bytes, offset);
  return command && warningFor(command, instruction) === undefined ? command : undefined;
}
