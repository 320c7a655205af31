import type { Cursor } from './cursor';
import { evaluate } from './expression';
import { SourceFault, type Stretch, type Token } from './tokens';
import { type ArrayType, readMember, type Scope, sizeOf, type Struct, type Type } from './types';

/** One number of an initialiser, and the bytes of the object that it fills. */
export interface Cell extends Stretch {
  readonly offset: number;
  readonly size: number;
  /** Not yet cut down to its size. */
  readonly value: number;
  readonly firstToken: Token;
}

/** The text that some tokens came from. An argument of a macro is more telling than the macro as a whole. */
function stretchOf(tokens: readonly Token[]): Stretch {
  const own = tokens.filter(({ borrowsPlace }) => !borrowsPlace);
  let start = Infinity;
  let end = 0;
  for (const token of own.length > 0 ? own : tokens) {
    start = Math.min(start, token.start);
    end = Math.max(end, token.end);
  }
  return { start, end };
}

/** Reads what follows the `=` of a declaration. The cells that were read before a fault remain. */
export class InitialiserReader {
  readonly cells: Cell[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly scope: Scope,
  ) {}

  /** Returns the type, with the length of an array filled in. Throws SourceFault. */
  read(type: Type, offset = 0): Type {
    const { cursor } = this;
    if (type.kind === 'faulty') throw type.fault;
    if (type.kind === 'array' || type.kind === 'struct') {
      const count = cursor.nested(() => this.readItems(type, offset, cursor.accept('{')));
      return type.kind === 'array' ? { ...type, length: type.length ?? count } : type;
    }
    const from = cursor.index;
    const firstToken = cursor.peek();
    const value = evaluate(cursor, this.scope);
    const { start, end } = stretchOf(cursor.tokens.slice(from, cursor.index));
    this.cells.push({ offset, size: sizeOf(type, firstToken), value, firstToken, start, end });
    return type;
  }

  /** Without braces of its own, an inner array or struct takes as many values as it holds. Returns their count. */
  private readItems(type: ArrayType | Struct, offset: number, hasBraces: boolean): number {
    const { cursor } = this;
    const capacity = type.kind === 'array' ? (type.length ?? Infinity) : type.members.length;
    let count = 0;
    for (let index = 0; !(hasBraces && cursor.accept('}'));) {
      if (hasBraces) index = this.designatedIndex(type) ?? index;
      if (index >= capacity || index < 0) {
        throw new SourceFault(`There are more values than the ${capacity} that are declared.`, cursor.peek());
      }
      if (type.kind === 'struct') this.read(type.members[index].type, offset + type.members[index].offset);
      else this.read(type.element, offset + index * sizeOf(type.element, cursor.peek()));
      count = Math.max(count, ++index);
      const goesOn = cursor.peek().text === ',' && !['}', '.', '['].includes(cursor.peek(1).text);
      if (!hasBraces && (index === capacity || !goesOn)) break;
      if (!cursor.accept(',') && cursor.peek().text !== '}') throw cursor.unexpected('"," or "}"');
    }
    return count;
  }

  /** Reads `.member =`, `member:` or `[index] =`, if one comes next. */
  private designatedIndex(type: ArrayType | Struct): number | undefined {
    const { cursor } = this;
    let index: number | undefined;
    if (cursor.accept('.') || (type.kind === 'struct' && cursor.peek(1).text === ':')) {
      index = readMember(cursor, type).index;
    } else if (type.kind === 'array' && cursor.accept('[')) {
      index = Math.trunc(evaluate(cursor, this.scope));
      cursor.expect(']');
    }
    if (index !== undefined && !cursor.accept(':')) cursor.expect('=');
    return index;
  }
}
