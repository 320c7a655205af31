import { toS16, u16leAt } from '../../../base/bytes';

export const TRACK_COUNT = 16;
export const VARIABLE_COUNT = 32;
export const FIRST_GLOBAL_VARIABLE = 16;
export const VARIABLE_AT_START = -1;
export const STACK_SIZE = 3;
/** As an envelope setting of a track. */
export const USE_INSTRUMENT = 255;

/** Opcodes below `wait` are notes. */
export const OP = {
  wait: 0x80,
  program: 0x81,
  openTrack: 0x93,
  jump: 0x94,
  call: 0x95,
  random: 0xa0,
  variable: 0xa1,
  if: 0xa2,
  setVariable: 0xb0,
  add: 0xb1,
  subtract: 0xb2,
  multiply: 0xb3,
  divide: 0xb4,
  shift: 0xb5,
  randomize: 0xb6,
  equal: 0xb8,
  atLeast: 0xb9,
  greater: 0xba,
  atMost: 0xbb,
  less: 0xbc,
  unequal: 0xbd,
  pan: 0xc0,
  volume: 0xc1,
  mainVolume: 0xc2,
  transpose: 0xc3,
  bend: 0xc4,
  bendRange: 0xc5,
  priority: 0xc6,
  noteWait: 0xc7,
  tie: 0xc8,
  portamentoKey: 0xc9,
  modDepth: 0xca,
  modSpeed: 0xcb,
  modType: 0xcc,
  modRange: 0xcd,
  portamento: 0xce,
  portamentoTime: 0xcf,
  attack: 0xd0,
  decay: 0xd1,
  sustain: 0xd2,
  release: 0xd3,
  loopStart: 0xd4,
  expression: 0xd5,
  printVariable: 0xd6,
  mute: 0xd7,
  modDelay: 0xe0,
  tempo: 0xe1,
  sweep: 0xe3,
  loopEnd: 0xfc,
  return: 0xfd,
  allocateTracks: 0xfe,
  end: 0xff,
} as const;

export const isNote = (opcode: number): boolean => opcode < OP.wait;
export const changesVariable = (opcode: number): boolean =>
  opcode >= OP.setVariable && opcode <= OP.randomize;
export const isComparison = (opcode: number): boolean => opcode >= OP.equal && opcode <= OP.unequal;

/** The driver sets no limit, but only the last five bytes of a number count. */
const LONGEST_NUMBER = 64;

export const ALLOCATION_SIZE = 3;

/** The mask of the tracks that exist, if the song begins with the command that gives one. */
export function allocationAt(bytes: Uint8Array, start: number): number | undefined {
  const isAllocation = start + ALLOCATION_SIZE <= bytes.length && bytes[start] === OP.allocateTracks;
  return isAllocation ? u16leAt(bytes, start + 1) | 1 : undefined;
}

/**
 * Takes a command apart as the driver does: the range of its opcode gives the sizes of its operands.
 * One object is used again for every command, so that playing allocates nothing.
 */
export class Instruction {
  offset = 0;
  end = 0;
  opcode = 0;
  hasIfPrefix = false;
  hasRandomPrefix = false;
  hasVariablePrefix = false;
  /** The velocity, track or variable that comes before the last operand. */
  leading = 0;
  /** Where the last operand comes from. */
  source: 'number' | 'random' | 'variable' = 'number';
  /** The last operand, the low end of its random range, or the variable that holds it. */
  operand = 0;
  /** The high end of a random range. */
  high = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** False if no whole command is there. */
  read(offset: number): boolean {
    this.offset = this.end = offset;
    let opcode = this.byte();
    this.hasIfPrefix = opcode === OP.if;
    if (this.hasIfPrefix) opcode = this.byte();
    this.hasRandomPrefix = opcode === OP.random;
    if (this.hasRandomPrefix) opcode = this.byte();
    this.hasVariablePrefix = opcode === OP.variable;
    if (this.hasVariablePrefix) opcode = this.byte();
    this.opcode = opcode;
    this.source = 'number';

    const group = opcode & 0xf0;
    if (isNote(opcode) || group === 0xb0 || opcode === OP.openTrack) this.leading = this.byte();
    if (opcode >= OP.openTrack && opcode <= OP.call) this.operand = this.byte() | (this.word() << 8);
    else if (group !== 0x90 && group !== 0xa0 && group !== 0xf0 && !this.readLastOperand(group)) return false;
    return this.end <= this.bytes.length;
  }

  /** Why `read` gave false. */
  fault(): string {
    if (this.offset >= this.bytes.length) return 'The track runs past the end of the file without a "fin".';
    if (this.end > this.bytes.length) return 'The file ends inside this command.';
    return `A number in this command goes on for more than ${LONGEST_NUMBER} bytes.`;
  }

  private readLastOperand(group: number): boolean {
    if (this.hasVariablePrefix) {
      this.source = 'variable';
      this.operand = this.byte();
    } else if (this.hasRandomPrefix) {
      this.source = 'random';
      this.operand = toS16(this.word());
      this.high = toS16(this.word());
    } else if (group <= 0x80) {
      return this.readVariableLength();
    } else {
      this.operand = group === 0xc0 || group === 0xd0 ? this.byte() : toS16(this.word());
    }
    return true;
  }

  private readVariableLength(): boolean {
    this.operand = 0;
    for (let size = 0; size < LONGEST_NUMBER; size++) {
      const byte = this.byte();
      this.operand = (this.operand << 7) | (byte & 0x7f);
      if (byte < 0x80) return true;
    }
    return false;
  }

  private byte(): number {
    const at = this.end++;
    return at < this.bytes.length ? this.bytes[at] : 0;
  }

  private word(): number {
    return this.byte() | (this.byte() << 8);
  }
}
