import { quoted } from '../../base/quoted';
import { type Cursor } from './cursor';
import { SourceFault, type Stretch } from './tokens';

export interface Scalar {
  readonly kind: 'integer' | 'float';
  readonly size: number;
  readonly signed: boolean;
}

export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly type: Type;
}

export interface Struct {
  readonly kind: 'struct';
  readonly size: number;
  readonly members: readonly Member[];
  /** Indexes into `members`. */
  readonly indexes: ReadonlyMap<string, number>;
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: Type;
  /** Absent until an initialiser gives it. */
  readonly length?: number;
}

/** Types as an 8-bit AVR has them: no padding, and 16-bit ints and pointers. */
export type Type =
  | Scalar
  | Struct
  | ArrayType
  | { readonly kind: 'pointer'; readonly target: Type }
  /** One that could not be read. That is reported when something needs it. */
  | { readonly kind: 'faulty'; readonly fault: SourceFault };

const POINTER_SIZE = 2;
const integer = (size: number, signed: boolean): Scalar => ({ kind: 'integer', size, signed });
export const BYTE = integer(1, false);
export const INT = integer(2, true);
export const FLOAT: Scalar = { kind: 'float', size: 4, signed: true };

const NAMED_TYPES: readonly [string, Type][] = [
  ...[8, 16, 32, 64].flatMap((bits): [string, Type][] => [
    [`uint${bits}_t`, integer(bits / 8, false)],
    [`int${bits}_t`, integer(bits / 8, true)],
  ]),
  ...['byte', 'bool', 'boolean', 'prog_uchar', 'prog_uint8_t'].map((name): [string, Type] => [name, BYTE]),
  ['word', integer(2, false)],
  ['size_t', integer(2, false)],
  ['float', FLOAT],
  ['double', FLOAT],
];

export const INTEGER_WORDS = new Set(['char', 'short', 'int', 'long', 'signed', 'unsigned']);
export const QUALIFIERS = new Set([
  'const',
  'constexpr',
  'volatile',
  'static',
  'extern',
  'inline',
  '__flash',
]);

/** The type that words such as `unsigned char` spell. */
export function integerOf(words: readonly string[]): Scalar {
  const longs = words.filter((word) => word === 'long').length;
  return integer(words.includes('char') ? 1 : 2 << Math.min(longs, 2), !words.includes('unsigned'));
}

export function sizeOf(type: Type, place: Stretch): number {
  switch (type.kind) {
    case 'faulty':
      throw type.fault;
    case 'pointer':
      return POINTER_SIZE;
    case 'array':
      if (type.length === undefined) throw new SourceFault('The length of this array is not known.', place);
      return type.length * sizeOf(type.element, place);
    default:
      return type.size;
  }
}

/** Reads the name of one of a struct's members, and gives its index. */
export function readMember(cursor: Cursor, type: Type): { index: number; member: Member } {
  if (type.kind === 'faulty') throw type.fault;
  const name = cursor.name();
  const index = type.kind === 'struct' ? type.indexes.get(name.text) : undefined;
  if (type.kind === 'struct' && index !== undefined) return { index, member: type.members[index] };
  throw new SourceFault(`There is no member ${quoted(name.text)}.`, name);
}

/** What an expression or a name stands for. The value is NaN if it is not a constant. */
export interface Value {
  readonly type: Type;
  readonly value: number;
}

/** The names that a file has declared so far. Blocks and namespaces are not told apart. */
export class Scope {
  /** Typedefs and struct tags, which C++ does not tell apart either. */
  readonly types = new Map<string, Type>(NAMED_TYPES);
  readonly values = new Map<string, Value>([
    ['true', { type: INT, value: 1 }],
    ['false', { type: INT, value: 0 }],
  ]);
}
