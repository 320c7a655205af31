import type { Code } from '../layout/file-layout';
import {
  ALLOCATION_SIZE,
  allocationAt,
  Instruction,
  OP,
  STACK_SIZE,
  TRACK_COUNT,
} from '../layout/instruction';

/**
 * A track's stack as far as control flow depends on it: a leading 1, then a bit for each entry, the top one last.
 * A set bit is a counted loop. A clear one is a call or an endless loop, neither of which runs on past its end.
 */
type Shape = number;
const EMPTY: Shape = 1;
const isFull = (shape: Shape): boolean => shape >= EMPTY << STACK_SIZE;
const isInCountedLoop = (shape: Shape): boolean => shape !== EMPTY && (shape & 1) === 1;
const pushed = (shape: Shape, bit: 0 | 1): Shape => (isFull(shape) ? shape : (shape << 1) | bit);
const popped = (shape: Shape): Shape => shape >> 1;

export interface Visitor {
  /** Ends the search early. */
  readonly hasHadEnough: boolean;
  /** A command that the track can reach. It is told once, however many ways lead there. */
  command(instruction: Instruction, track: number): void;
  /** No whole command is there. `from` is the offset of the command before, or of the start. */
  fault?(instruction: Instruction, from: number): void;
}

interface Path {
  readonly offset: number;
  readonly shape: Shape;
  readonly track: number;
}

/** Finds every command that a song could run, taking both sides of each condition, in time linear in its size. */
export class Tracer {
  private readonly instruction: Instruction;
  /** By track and offset: a bit for each shape with which it has been there. */
  private readonly visits: (Uint16Array | undefined)[] = [];
  private readonly paths: Path[] = [];
  private allocated = 1;

  /**
   * With `whole`, tracks that are opened without being allocated are followed too, and code is visited once for
   * all tracks and songs rather than once a track.
   */
  constructor(
    private readonly code: Code,
    private readonly visitor: Visitor,
    private readonly scope: 'song' | 'whole',
  ) {
    this.instruction = new Instruction(code.bytes);
  }

  trace(start: number): void {
    const allocation = allocationAt(this.code.bytes, start);
    this.allocated = allocation ?? 1;
    this.branch(allocation === undefined ? start : start + ALLOCATION_SIZE, EMPTY, 0);
    // Paths are added while this runs.
    for (const path of this.paths) this.follow(path);
    this.paths.length = 0;
  }

  private branch(offset: number, shape: Shape, track: number): void {
    if (offset < this.code.bytes.length) this.paths.push({ offset, shape, track });
  }

  private follow(path: Path): void {
    const { instruction, visitor } = this;
    const { track } = path;
    const visits = (this.visits[this.scope === 'song' ? track : 0] ??= new Uint16Array(
      this.code.bytes.length + 1,
    ));
    let shape: Shape | undefined = path.shape;
    for (
      let offset = path.offset, from = offset;
      shape !== undefined && !visitor.hasHadEnough;
      from = offset, offset = instruction.end
    ) {
      const earlier = visits[offset];
      if (earlier & (1 << shape)) return;
      visits[offset] = earlier | (1 << shape);
      if (!instruction.read(offset)) {
        visitor.fault?.(instruction, from);
        return;
      }
      if (earlier === 0) visitor.command(instruction, track);
      const after = this.shapeAfter(shape, track);
      if (instruction.hasIfPrefix && after !== undefined && after !== shape)
        this.branch(instruction.end, shape, track);
      shape = after ?? (instruction.hasIfPrefix ? shape : undefined);
    }
  }

  /** Queues the other places that the command leads to. Undefined if the next command is not one of them. */
  private shapeAfter(shape: Shape, track: number): Shape | undefined {
    const { opcode, operand, leading, source, offset } = this.instruction;
    const target = this.code.base + operand;
    switch (opcode) {
      case OP.openTrack:
        if (this.scope === 'whole' || canOpen(this.allocated, track, leading))
          this.branch(target, EMPTY, leading);
        return shape;
      case OP.jump:
        this.branch(target, shape, track);
        return undefined;
      case OP.call:
        this.branch(target, pushed(shape, 0), track);
        return shape;
      case OP.loopStart:
        return pushed(shape, source === 'number' && operand === 0 ? 0 : 1);
      case OP.loopEnd:
        if (shape === EMPTY) return shape;
        return isInCountedLoop(shape) ? popped(shape) : undefined;
      case OP.return:
        // Inside a loop it goes to the loop's start, and so comes here again with one entry less.
        if (isInCountedLoop(shape)) this.branch(offset, popped(shape), track);
        return shape === EMPTY ? shape : undefined;
      case OP.end:
        return undefined;
      default:
        return shape;
    }
  }
}

/** Whether `opentrack` on one track has any effect on another, given the mask of those that exist. */
export function canOpen(allocated: number, from: number, track: number): boolean {
  return track < TRACK_COUNT && track !== from && ((allocated >> track) & 1) === 1;
}
