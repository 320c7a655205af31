import { LIMITS } from '../../../model/limits';
import type { Code } from '../layout/file-layout';
import {
  allocationAt,
  changesVariable,
  type Instruction,
  isComparison,
  isNote,
  OP,
  VARIABLE_COUNT,
} from '../layout/instruction';
import { canOpen, Tracer, type Visitor } from './reach';

/** What one song could do, whatever its variables and its random numbers turn out to be. */
export class Survey implements Visitor {
  /** By offset: a mask of the tracks that can reach the command there. */
  readonly tracksAt: Uint16Array;
  /** A mask of the tracks that can run. */
  tracks = 0;
  readonly variables = new Set<number>();
  /** A mask of the variables that are compared or used as operands. The rest only signal to the game. */
  readVariables = 0;
  usesRandom = false;
  /** Whether a note can have a length of 0 or less, so that only its voice can tell when it ends. */
  hasOpenNotes = false;
  /** The ranges of programs that can be chosen. */
  readonly programs: [lowest: number, highest: number][] = [[0, 0]];
  /** The `opentrack` commands that do nothing, as their track is not allocated. */
  readonly idleOpenings: { readonly offset: number; readonly size: number; readonly track: number }[] = [];
  private commands = 0;
  private readonly allocated: number = 1;

  constructor(code: Code) {
    this.tracksAt = new Uint16Array(code.bytes.length);
    if (code.start === undefined || code.start >= code.bytes.length) return;
    this.allocated = allocationAt(code.bytes, code.start) ?? 1;
    this.tracks = this.tracksAt[code.start] = 1;
    new Tracer(code, this, 'song').trace(code.start);
    if (this.hasHadEnough) this.assumeAnything();
  }

  /** Tracks that share commands count them again. */
  get hasHadEnough(): boolean {
    return this.commands > 2 * LIMITS.listedRows;
  }

  command({ offset, end, opcode, leading, source, operand, high }: Instruction, track: number): void {
    this.commands++;
    this.tracksAt[offset] |= 1 << track;
    this.tracks |= 1 << track;
    if (source === 'random' || opcode === OP.randomize) this.usesRandom = true;
    if (source === 'variable') this.useVariable(operand, true);
    if (changesVariable(opcode) || isComparison(opcode)) this.useVariable(leading, isComparison(opcode));

    const otherEnd = source === 'random' ? high : operand;
    const lowest = source === 'variable' ? -Infinity : Math.min(operand, otherEnd);
    if (isNote(opcode) && lowest <= 0) this.hasOpenNotes = true;
    // A negative program wraps round to a high one.
    if (opcode === OP.program)
      this.programs.push(lowest < 0 ? [0, Infinity] : [lowest, Math.max(operand, otherEnd)]);
    if (opcode === OP.openTrack && leading !== track && !canOpen(this.allocated, track, leading)) {
      this.idleOpenings.push({ offset, size: end - offset, track: leading });
    }
  }

  private assumeAnything(): void {
    this.tracks = this.allocated;
    this.usesRandom = this.hasOpenNotes = true;
    this.programs.push([0, Infinity]);
    for (let index = 0; index < VARIABLE_COUNT; index++) this.useVariable(index, true);
  }

  private useVariable(index: number, isRead: boolean): void {
    if (index >= VARIABLE_COUNT) return;
    this.variables.add(index);
    if (isRead) this.readVariables |= 1 << index;
  }
}
