// Just enough of WebAssembly's binary format to write one function of 32-bit integers as nested expressions.

/** Instructions. An expression leaves one value, and a statement none. */
export type Code = readonly number[];
/** A number stands for a constant. */
export type Value = Code | number;

const I32 = 0x7f;
const VECTOR = 0x7b;
const NO_RESULT = 0x40;
const END = 0x0b;
const PAGE_BYTES = 0x10000;

export function unsignedLeb(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsignedLeb(value >>> 7)];
}

function signedLeb(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signedLeb(value >> 7)];
}

export const codeOf = (value: Value): Code =>
  typeof value === 'number' ? [0x41, ...signedLeb(value)] : value;

const operator =
  (opcode: number) =>
  (first: Value, second: Value): Code => [...codeOf(first), ...codeOf(second), opcode];

export const isBelow = operator(0x48);
export const add = operator(0x6a);
export const subtract = operator(0x6b);
export const multiply = operator(0x6c);
export const and = operator(0x71);
export const or = operator(0x72);
export const xor = operator(0x73);
export const shiftLeft = operator(0x74);
/** Keeps the sign. */
export const shiftRight = operator(0x75);
export const leadingZeros = (value: Code): Code => [...value, 0x67];

export function choose(condition: Code, ifSo: Value, ifNot: Value): Code {
  return [...codeOf(ifSo), ...codeOf(ifNot), ...condition, 0x1b];
}

/** `(first × second) >> shift`, worked out in 64 bits. */
export function shiftedProduct(first: Value, second: Value, shift: number): Code {
  const [widen, multiply, constant, shiftWide, narrow] = [0xac, 0x7e, 0x42, 0x87, 0xa7];
  return [
    ...codeOf(first),
    widen,
    ...codeOf(second),
    widen,
    multiply,
    constant,
    ...signedLeb(shift),
    shiftWide,
    narrow,
  ];
}

/** Signed numbers in memory, from a byte offset on. Indexes count elements. */
export class MemoryArray {
  private readonly power: number;

  constructor(
    readonly offset: number,
    readonly bits: 16 | 32,
  ) {
    this.power = Math.log2(bits / 8);
  }

  get(index: Value): Code {
    return [...shiftLeft(index, this.power), this.bits === 16 ? 0x2e : 0x28, ...this.place()];
  }

  set(index: Value, value: Value): Code {
    return [
      ...shiftLeft(index, this.power),
      ...codeOf(value),
      this.bits === 16 ? 0x3b : 0x36,
      ...this.place(),
    ];
  }

  private place(): Code {
    return [this.power, ...unsignedLeb(this.offset)];
  }
}

/** A local variable, or a parameter. */
export class Variable {
  readonly value: Code;

  constructor(private readonly number: number) {
    this.value = [0x20, ...unsignedLeb(number)];
  }

  set(value: Value): Code {
    return [...codeOf(value), 0x21, ...unsignedLeb(this.number)];
  }
}

export function repeatWhile(condition: Code, body: readonly Code[]): Code {
  const [loop, ifSo, branch] = [0x03, 0x04, 0x0c];
  return [loop, NO_RESULT, ...condition, ifSo, NO_RESULT, ...body.flat(), branch, 1, END, END];
}

const sized = (bytes: Code): Code => [...unsignedLeb(bytes.length), ...bytes];
const nameOf = (text: string): Code => sized(Array.from(text, (letter) => letter.charCodeAt(0)));
const sectionOfOne = (id: number, entry: Code): Code => [id, ...sized([1, ...entry])];

/** A memory of at least so many bytes. */
export const memoryOf = (bytes: number): WebAssembly.Memory =>
  new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });

/** How many variables a function has of each kind. They are numbered in this order, and all but the parameters start at 0. */
export interface VariableCounts {
  readonly parameters: number;
  readonly integers: number;
  readonly vectors: number;
}

export function variablesOf({ parameters, integers, vectors }: VariableCounts): Variable[] {
  return Array.from({ length: parameters + integers + vectors }, (_, number) => new Variable(number));
}

/** A function of some integers, which works on `memory`. */
export function compileFunction(
  statements: readonly Code[],
  { parameters, integers, vectors }: VariableCounts,
  memory: WebAssembly.Memory,
): (...parameters: number[]) => void {
  const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const type = sectionOfOne(1, [0x60, ...sized(new Array<number>(parameters).fill(I32)), 0]);
  const imported = sectionOfOne(2, [...nameOf('host'), ...nameOf('memory'), 2, 0, 0]);
  const declared = sectionOfOne(3, [0]);
  const exported = sectionOfOne(7, [...nameOf('run'), 0, 0]);
  const locals = [2, ...unsignedLeb(integers), I32, ...unsignedLeb(vectors), VECTOR];
  const code = sectionOfOne(10, sized([...locals, ...statements.flat(), END]));
  const bytes = Uint8Array.from([magicAndVersion, type, imported, declared, exported, code].flat());
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { memory } });
  return exports.run as (...parameters: number[]) => void;
}
