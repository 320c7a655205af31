import { toS16 } from '../../../base/bytes';
import type { Listener } from '../../../model/engine';
import type { Steering } from '../../../model/song';
import { OP, VARIABLE_AT_START, VARIABLE_COUNT } from '../layout/instruction';

const SEED_AT_BOOT = 0x12345678;
const NEVER_CHANGED = -1;

export interface Clock {
  readonly tick: number;
  readonly frame: number;
}

/** The console's processor takes the low byte of a count, and shifts every bit out when that is 32 or more. */
function shifted(value: number, places: number): number {
  const count = Math.min(31, Math.abs(places) & 0xff);
  return places >= 0 ? value << count : value >> count;
}

export function compare(opcode: number, a: number, b: number): boolean {
  switch (opcode) {
    case OP.equal:
      return a === b;
    case OP.atLeast:
      return a >= b;
    case OP.greater:
      return a > b;
    case OP.atMost:
      return a <= b;
    case OP.less:
      return a < b;
    default:
      return a !== b;
  }
}

/** The song's variables and its random generator. */
export class Variables {
  readonly values: Int16Array;
  /** By variable: the last tick at which it changed, or could have by chance. */
  readonly changedAt = new Array<number>(VARIABLE_COUNT).fill(NEVER_CHANGED);
  /** How many random numbers have been drawn. */
  draws = 0;
  private randomState: number;

  constructor(
    { variables, seed }: Steering,
    readonly clock: Clock,
    private readonly listener: Listener,
  ) {
    const given: Partial<Steering['variables']> = variables;
    this.values = new Int16Array(VARIABLE_COUNT).map((_, index) => given[index] ?? VARIABLE_AT_START);
    this.randomState = seed ?? SEED_AT_BOOT;
  }

  /** One beyond the last lies in unrelated memory on a console, and reads as 0 here. */
  read(variable: number): number {
    const value = variable < VARIABLE_COUNT ? this.values[variable] : 0;
    this.listener.outcome?.({ type: 'read', variable, value });
    return value;
  }

  set(index: number, value: number): void {
    if (index >= VARIABLE_COUNT || this.values[index] === value) return;
    this.markChanged(index);
    this.values[index] = value;
  }

  /** Both ends are included. The product overflows as the driver's does. */
  draw(lowest: number, highest: number, sign = 1): number {
    this.draws++;
    this.randomState = (Math.imul(this.randomState, 1664525) + 1013904223) | 0;
    const value = ((lowest + (Math.imul(this.randomState >>> 16, highest - lowest + 1) >> 16)) * sign) | 0;
    this.listener.outcome?.({ type: 'draw', value });
    return value;
  }

  /** Runs one of the commands from `setvar` to `randvar`. */
  change(opcode: number, index: number, operand: number): void {
    const replaces = opcode === OP.setVariable || opcode === OP.randomize;
    const value = toS16(this.resultOf(opcode, replaces ? 0 : this.read(index), operand));
    if (opcode === OP.randomize) this.markChanged(index);
    this.set(index, value);
    this.listener.outcome?.({ type: 'write', variable: index, value });
  }

  markChanged(index: number): void {
    if (index < VARIABLE_COUNT) this.changedAt[index] = this.clock.tick;
  }

  private resultOf(opcode: number, value: number, operand: number): number {
    switch (opcode) {
      case OP.add:
        return value + operand;
      case OP.subtract:
        return value - operand;
      case OP.multiply:
        return value * operand;
      case OP.divide:
        return operand === 0 ? value : Math.trunc(value / operand);
      case OP.shift:
        return shifted(value, operand);
      case OP.randomize:
        return this.draw(0, Math.abs(operand), Math.sign(operand));
      default:
        return operand;
    }
  }
}
