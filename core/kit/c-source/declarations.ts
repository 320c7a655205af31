import { LIMITS } from '../../model/limits';
import { Cursor, DEEPEST_NESTING, orFault } from './cursor';
import { converted, evaluate } from './expression';
import { type Cell, InitialiserReader } from './initialiser';
import { SourceFault, type Token } from './tokens';
import {
  BYTE,
  INT,
  INTEGER_WORDS,
  integerOf,
  type Member,
  QUALIFIERS,
  Scope,
  sizeOf,
  type Type,
} from './types';

/** An array or struct with an initialiser. */
export interface DataObject {
  readonly name: Token;
  /** From the start of its declaration to the end of its initialiser. */
  readonly tokens: readonly Token[];
  /** In the order of the text. Bytes that none fills are 0. */
  readonly cells: readonly Cell[];
  /** In bytes. It is only what the file claims. */
  readonly size: number;
  /** Why it could not be read to its end. */
  readonly fault?: SourceFault;
}

interface Specifiers {
  readonly type: Type;
  readonly words: readonly string[];
}

const faultyIf = (result: Type | SourceFault): Type =>
  result instanceof SourceFault ? { kind: 'faulty', fault: result } : result;

function holdsNumbers(type: Type): boolean {
  if (type.kind === 'array') return holdsNumbers(type.element);
  return type.kind !== 'pointer' && type.kind !== 'float';
}

/** Understands declarations of data, and passes over all other code. */
class DeclarationReader {
  private readonly objects: DataObject[] = [];
  private readonly scope = new Scope();

  constructor(private readonly cursor: Cursor) {}

  readAll(): DataObject[] {
    const { cursor } = this;
    while (!cursor.done && this.objects.length < LIMITS.songsPerFile) {
      orFault(() => this.declaration());
      cursor.skipTo(';', '{', '}');
      cursor.next();
    }
    return this.objects;
  }

  private declaration(): void {
    const { cursor, scope } = this;
    let start = cursor.index;
    const specifiers = this.specifiers();
    if (!specifiers) return;
    do {
      const declarator = this.declarator(specifiers.type);
      if (!declarator) return;
      const { name, type } = declarator;
      const isScalar = type.kind === 'integer' || type.kind === 'float';
      if (specifiers.words.includes('typedef')) {
        scope.types.set(name.text, type);
      } else if (!cursor.accept('=') && cursor.peek().text !== '{') {
        scope.values.set(name.text, { type, value: NaN });
      } else if (isScalar && specifiers.words.some((word) => word.startsWith('const'))) {
        this.constant(name, type);
      } else if (!isScalar && holdsNumbers(type) && cursor.peek().text === '{') {
        this.object(name, type, start);
      }
      start = cursor.index;
    } while (cursor.accept(','));
  }

  private constant(name: Token, type: Type): void {
    this.cursor.accept('{');
    const value = orFault(() => evaluate(this.cursor, this.scope));
    const isKnown = !(value instanceof SourceFault);
    this.scope.values.set(
      name.text,
      isKnown ? converted(value, type) : { type: faultyIf(value), value: NaN },
    );
  }

  private object(name: Token, declared: Type, start: number): void {
    const { cursor, scope } = this;
    // Its own initialiser may ask for its size, or for those of its members.
    scope.values.set(name.text, { type: declared, value: NaN });
    const reader = new InitialiserReader(cursor, scope);
    const type = faultyIf(orFault(() => reader.read(declared)));
    scope.values.set(name.text, { type, value: NaN });
    const size = orFault(() => sizeOf(type, name));
    if (size instanceof SourceFault) cursor.skipTo(';');
    const found = { name, tokens: cursor.tokens.slice(start, cursor.index), cells: reader.cells };
    this.objects.push(size instanceof SourceFault ? { ...found, size: 0, fault: size } : { ...found, size });
  }

  /** Names of other headers count as qualifiers. If no known type is among them, a byte is assumed. */
  private specifiers(): Specifiers | undefined {
    const { cursor, scope } = this;
    const words: string[] = [];
    const integerWords: string[] = [];
    let type: Type | undefined;
    while (cursor.peek().kind === 'name') {
      const word = cursor.peek().text;
      const after = cursor.peek(1);
      if (word === 'namespace' || word === 'class') return undefined;
      const isKeyword =
        QUALIFIERS.has(word) || INTEGER_WORDS.has(word) || word === 'struct' || word === 'enum';
      if (!isKeyword && after.kind !== 'name' && after.text !== '*' && after.text !== '::') break;
      words.push(cursor.next().text);
      cursor.accept('::');
      if (word === 'struct') type = this.struct();
      else if (word === 'enum') type = this.enumeration();
      else if (INTEGER_WORDS.has(word)) integerWords.push(word);
      else type ??= scope.types.get(word);
    }
    if (words.length === 0) return undefined;
    return { type: type ?? (integerWords.length > 0 ? integerOf(integerWords) : BYTE), words };
  }

  private declarator(base: Type): { name: Token; type: Type } | undefined {
    const { cursor } = this;
    let type = base;
    while (cursor.peek().text === '*' || QUALIFIERS.has(cursor.peek().text)) {
      if (cursor.next().text === '*') type = { kind: 'pointer', target: type };
    }
    if (cursor.peek().kind !== 'name') return undefined;
    const name = cursor.next();
    type = faultyIf(orFault(() => this.dimensions(type)));
    if (type.kind === 'faulty' && type !== base) cursor.skipTo('=', ';');
    while (cursor.peek().kind === 'name') cursor.next();
    return { name, type };
  }

  private dimensions(base: Type): Type {
    const { cursor } = this;
    if (!cursor.accept('[')) return base;
    const place = cursor.peek();
    const length = place.text === ']' ? undefined : Math.trunc(evaluate(cursor, this.scope));
    if (length !== undefined && length < 0) throw new SourceFault('The length is below 0.', place);
    cursor.expect(']');
    const element = cursor.nested(() => this.dimensions(base));
    if (rankOf(element) >= DEEPEST_NESTING) throw new SourceFault('This has too many dimensions.', place);
    return { kind: 'array', element, length };
  }

  private struct(): Type {
    const { cursor, scope } = this;
    const tag = cursor.peek().kind === 'name' ? cursor.next() : cursor.peek();
    if (!cursor.accept('{')) {
      return scope.types.get(tag.text) ?? faultyIf(new SourceFault('This struct is not defined here.', tag));
    }
    const start = cursor.index;
    const type = faultyIf(orFault(() => cursor.nested(() => this.members())));
    if (type.kind === 'faulty') this.skipBlock(start);
    if (tag.kind === 'name') scope.types.set(tag.text, type);
    return type;
  }

  private members(): Type {
    const { cursor } = this;
    const members: Member[] = [];
    let size = 0;
    while (!cursor.accept('}')) {
      const specifiers = this.specifiers();
      do {
        const declarator = specifiers && this.declarator(specifiers.type);
        if (!declarator) throw cursor.unexpected('a member');
        members.push({ name: declarator.name.text, offset: size, type: declarator.type });
        size += sizeOf(declarator.type, declarator.name);
      } while (cursor.accept(','));
      cursor.expect(';');
    }
    return { kind: 'struct', size, members, indexes: new Map(members.map(({ name }, at) => [name, at])) };
  }

  private enumeration(): Type {
    const { cursor, scope } = this;
    if (cursor.peek().kind === 'name') cursor.next();
    if (cursor.accept(':')) cursor.skipTo('{', ';');
    if (!cursor.accept('{')) return INT;
    for (let value = 0; cursor.peek().kind === 'name'; value++) {
      const name = cursor.next();
      if (cursor.accept('=')) value = evaluate(cursor, scope);
      scope.values.set(name.text, { type: INT, value });
      cursor.accept(',');
    }
    cursor.expect('}');
    return INT;
  }

  /** Moves past the brace that closes the block whose contents begin at `start`. */
  private skipBlock(start: number): void {
    const { cursor } = this;
    cursor.index = start;
    for (let open = 1; open > 0 && !cursor.done;) {
      const { text } = cursor.next();
      open += Number(text === '{') - Number(text === '}');
    }
  }
}

function rankOf(type: Type): number {
  return type.kind === 'array' ? 1 + rankOf(type.element) : 0;
}

/** The arrays and structs of preprocessed code that hold nothing but integers. Never throws. */
export function readDataObjects(tokens: readonly Token[]): DataObject[] {
  return new DeclarationReader(new Cursor(tokens)).readAll();
}
