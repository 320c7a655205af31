import { quoted } from '../../base/quoted';
import { type Cursor } from './cursor';
import { ARITHMETIC_LEVEL, BINARY, UNARY } from './operators';
import { SourceFault, type Token } from './tokens';
import {
  FLOAT,
  INT,
  INTEGER_WORDS,
  integerOf,
  QUALIFIERS,
  readMember,
  type Scope,
  sizeOf,
  type Type,
  type Value,
} from './types';

const int = (value: number): Value => ({ type: INT, value });

/** The value of a number token, or NaN if it is malformed. */
export function numberValue({ text }: Token): number {
  const digits = text.replaceAll("'", '').toLowerCase();
  if (/^\d*\.\d*f?$/.test(digits)) return parseFloat(digits);
  const whole = digits.replace(/[ul]{1,3}$/, '');
  return /^0\d/.test(whole) ? Number(`0o${whole}`) : Number(whole);
}

/** A value as a variable of this type would hold it. */
export function converted(value: number, type: Type): Value {
  if (type.kind !== 'integer') return { type, value };
  const range = 256 ** Math.min(type.size, 6);
  const wrapped = ((Math.trunc(value) % range) + range) % range;
  return { type, value: type.signed && wrapped >= range / 2 ? wrapped - range : wrapped };
}

/** Numbers do not overflow until a cast or a store cuts them down. */
class Evaluator {
  constructor(
    private readonly cursor: Cursor,
    private readonly scope: Scope,
  ) {}

  conditional(): Value {
    const { cursor } = this;
    const condition = this.binary(0);
    if (!cursor.accept('?')) return condition;
    const ifTrue = cursor.nested(() => this.conditional());
    cursor.expect(':');
    const ifFalse = cursor.nested(() => this.conditional());
    if (Number.isNaN(condition.value)) return condition;
    return condition.value === 0 ? ifFalse : ifTrue;
  }

  private binary(loosest: number): Value {
    let left = this.unary();
    for (;;) {
      const mark = this.cursor.peek().text;
      const operator = BINARY.get(mark);
      if (!operator || operator.level < loosest) return left;
      this.cursor.next();
      const right = this.binary(operator.level + 1);
      const isDecided = mark === '&&' ? left.value === 0 : mark === '||' && left.value !== 0;
      const isKnown = !Number.isNaN(left.value) && (isDecided || !Number.isNaN(right.value));
      const value = isKnown ? operator.apply(left.value, right.value) : NaN;
      const isFloat = left.type.kind === 'float' || right.type.kind === 'float';
      left = isFloat && operator.level >= ARITHMETIC_LEVEL ? { type: FLOAT, value } : int(Math.trunc(value));
    }
  }

  private unary(): Value {
    const { cursor } = this;
    const operand = (): Value => cursor.nested(() => this.unary());
    const apply = UNARY.get(cursor.peek().text);
    if (apply) {
      cursor.next();
      const { type, value } = operand();
      return { type: type.kind === 'float' ? type : INT, value: Number.isNaN(value) ? value : apply(value) };
    }
    if (cursor.peek().text === 'sizeof') {
      const place = cursor.next();
      return int(sizeOf(this.bracketedType() ?? operand().type, place));
    }
    if (cursor.accept('*')) return this.element(operand());
    const type = this.bracketedType();
    return type ? converted(operand().value, type) : this.postfix(this.primary());
  }

  private postfix(first: Value): Value {
    const { cursor } = this;
    for (let value = first; ;) {
      if (cursor.accept('[')) {
        this.enclosed(']');
        value = this.element(value);
      } else if (cursor.accept('.')) {
        value = { type: readMember(cursor, value.type).member.type, value: NaN };
      } else if (cursor.accept('->')) {
        value = { type: readMember(cursor, this.element(value).type).member.type, value: NaN };
      } else {
        return value;
      }
    }
  }

  private element({ type }: Value): Value {
    if (type.kind === 'array') return { type: type.element, value: NaN };
    if (type.kind === 'pointer') return { type: type.target, value: NaN };
    throw type.kind === 'faulty' ? type.fault : new SourceFault('This is not an array.', this.cursor.peek());
  }

  private enclosed(close: string): Value {
    const value = this.cursor.nested(() => this.conditional());
    this.cursor.expect(close);
    return value;
  }

  private primary(): Value {
    const { cursor } = this;
    if (cursor.accept('(')) return this.enclosed(')');
    if (cursor.accept('offsetof')) return this.memberOffset();
    const castType = this.conversion();
    if (castType) {
      cursor.expect('(');
      return converted(this.enclosed(')').value, castType);
    }
    const token = cursor.peek();
    if (token.kind === 'name') return this.named(cursor.next());
    if (/^'[^\\]'$/.test(token.text)) return int(cursor.next().text.charCodeAt(1));
    if (token.kind !== 'number') throw cursor.unexpected('a value');
    const value = numberValue(cursor.next());
    if (Number.isNaN(value)) throw new SourceFault(`${quoted(token.text)} is not a number.`, token);
    return { type: token.text.includes('.') ? FLOAT : INT, value };
  }

  private named(name: Token): Value {
    const value = this.scope.values.get(name.text);
    if (value?.type.kind === 'faulty') throw value.type.fault;
    if (value) return value;
    // Arduino's constants for bit patterns, such as B0101.
    if (/^B[01]{1,8}$/.test(name.text)) return int(parseInt(name.text.slice(1), 2));
    throw new SourceFault(`${quoted(name.text)} is not defined in this file, and others are not read.`, name);
  }

  private memberOffset(): Value {
    const { cursor } = this;
    cursor.expect('(');
    const type = this.typeName();
    if (!type) throw cursor.unexpected('a struct');
    cursor.expect(',');
    const { member } = readMember(cursor, type);
    const index = cursor.accept('[') ? this.enclosed(']').value : 0;
    const stride =
      index === 0 ? 0 : sizeOf(this.element({ type: member.type, value: NaN }).type, cursor.peek());
    cursor.expect(')');
    return int(member.offset + index * stride);
  }

  /** The type of a C++ cast: `uint8_t(x)` or `static_cast<uint8_t>(x)`. */
  private conversion(): Type | undefined {
    if (!this.cursor.accept('static_cast')) return this.typeName();
    this.cursor.expect('<');
    const type = this.typeName();
    this.cursor.expect('>');
    return type;
  }

  private bracketedType(): Type | undefined {
    const { cursor } = this;
    const start = cursor.index;
    const type = cursor.accept('(') ? this.typeName() : undefined;
    if (type && cursor.accept(')')) return type;
    cursor.index = start;
    return undefined;
  }

  private typeName(): Type | undefined {
    const { cursor, scope } = this;
    while (QUALIFIERS.has(cursor.peek().text)) cursor.next();
    const words: string[] = [];
    while (INTEGER_WORDS.has(cursor.peek().text)) words.push(cursor.next().text);
    const isTag = cursor.accept('struct');
    const name = cursor.peek();
    const isVariable = !isTag && scope.values.has(name.text);
    let type = words.length > 0 ? integerOf(words) : isVariable ? undefined : scope.types.get(name.text);
    if (!type && isTag) throw new SourceFault(`There is no struct ${quoted(name.text)}.`, name);
    if (!type) return undefined;
    if (words.length === 0) cursor.next();
    while (cursor.accept('*')) type = { kind: 'pointer', target: type };
    return type;
  }
}

/** Reads a constant expression. Throws SourceFault. */
export function evaluate(cursor: Cursor, scope: Scope): number {
  const first = cursor.peek();
  const { value } = new Evaluator(cursor, scope).conditional();
  if (Number.isFinite(value)) return value;
  throw new SourceFault('This is not a constant, or it divides by zero.', first);
}
