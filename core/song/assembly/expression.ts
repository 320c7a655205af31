import { quoted } from '../../base/quoted';
import { BINARY, UNARY } from '../../kit/c-source/operators';
import type { Place } from './problems';
import type { Token } from './tokens';

/** A number, or a label or note with a number added to it. */
export interface Sum {
  readonly name?: Token;
  readonly number: number;
}

/** Why an operand cannot be read. */
export interface Fault {
  readonly at: Place;
  readonly message: string;
}

const NUMBER = /^(\d+|0x[\da-f]+|0b[01]+)$/i;
const DEEPEST = 64;
const HIGHEST_BIT = 31;

export const UNCLOSED_COMMENT = 'This comment is never closed with "*/".';

export const isFault = (value: object): value is Fault => 'message' in value;

/** Web pages have a minus sign of their own. */
const markOf = (token: Token | undefined): string =>
  token?.type === 'mark' ? token.text.replace('\u2212', '-') : '';

export function numberOf(token: Token): Sum | Fault {
  if (!NUMBER.test(token.text)) {
    const message = `${quoted(token.text)} is not a whole number. Write one as 48, 0x30 or 0b110000.`;
    return { at: token, message };
  }
  return checked(Number(token.text), token);
}

function checked(number: number, at: Place, name?: Token): Sum | Fault {
  return Number.isSafeInteger(number) ? { name, number } : { at, message: 'This number is too large.' };
}

export function unexpected(token: Token): Fault {
  if (token.type !== 'mark') return { at: token, message: 'A comma is missing before this.' };
  return { at: token, message: token.text === '/*' ? UNCLOSED_COMMENT : `Unexpected ${quoted(token.text)}.` };
}

const notConstant = (name: Token): Fault => ({
  at: name,
  message: `Only a number can be used here, and no "#define" gives ${quoted(name.text)} one.`,
});

class ExpressionReader {
  private at = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): Sum | Fault {
    const value = this.binary(0, 0);
    return isFault(value) || this.at === this.tokens.length ? value : unexpected(this.tokens[this.at]);
  }

  private binary(loosest: number, depth: number): Sum | Fault {
    let left = this.unary(depth);
    while (!isFault(left)) {
      const token = this.tokens.at(this.at);
      const mark = markOf(token);
      const operator = BINARY.get(mark);
      if (!token || !operator || operator.level < loosest) break;
      this.at++;
      const right = this.binary(operator.level + 1, depth);
      if (isFault(right)) return right;
      if (right.name && (mark !== '+' || left.name)) return notConstant(right.name);
      if (left.name && mark !== '+' && mark !== '-') return notConstant(left.name);
      const number = Math.trunc(operator.apply(left.number, right.number));
      if (Number.isNaN(number)) return { at: token, message: 'This divides by zero.' };
      left = checked(number + 0, token, left.name ?? right.name);
    }
    return left;
  }

  private unary(depth: number): Sum | Fault {
    const token = this.tokens.at(this.at++);
    if (!token) return { at: this.tokens[this.at - 2], message: 'A number is missing after this sign.' };
    if (depth > DEEPEST)
      return { at: token, message: `An expression can be nested at most ${DEEPEST} deep.` };
    if (token.type === 'number') return numberOf(token);
    if (token.type === 'name') return { name: token, number: 0 };
    if (token.type === 'string') return { at: token, message: 'Text cannot be part of an expression.' };
    const mark = markOf(token);
    if (mark === '(') return this.closedBy(')', token, this.binary(0, depth + 1));
    if (mark === '{') return this.closedBy('}', token, this.bits());
    const apply = UNARY.get(mark);
    if (!apply) return unexpected(token);
    const operand = this.unary(depth + 1);
    if (isFault(operand) || mark === '+') return operand;
    return operand.name ? notConstant(operand.name) : { number: apply(operand.number) + 0 };
  }

  private closedBy(mark: string, opening: Token, inside: Sum | Fault): Sum | Fault {
    if (isFault(inside) || this.accept(mark)) return inside;
    const next = this.tokens.at(this.at);
    return next ? unexpected(next) : { at: opening, message: `This is never closed with "${mark}".` };
  }

  /** `{1, 3, 6-8}` is the number with those bits set. */
  private bits(): Sum | Fault {
    let number = 0;
    do {
      const first = this.bit();
      const last = !isFault(first) && this.accept('-') ? this.bit() : first;
      if (isFault(first)) return first;
      if (isFault(last)) return last;
      const [low, high] = [Math.min(first.number, last.number), Math.max(first.number, last.number)];
      number = (number | (2 ** (high + 1) - 2 ** low)) >>> 0;
    } while (this.accept(','));
    return { number };
  }

  private bit(): Sum | Fault {
    const token = this.tokens.at(this.at++);
    const bit = token?.type === 'number' ? numberOf(token) : undefined;
    if (bit && (isFault(bit) || bit.number <= HIGHEST_BIT)) return bit;
    return {
      at: token ?? this.tokens[this.at - 2],
      message: `Braces hold bits from 0 to ${HIGHEST_BIT}, as in {0, 2-5}.`,
    };
  }

  private accept(mark: string): boolean {
    const isThere = markOf(this.tokens.at(this.at)) === mark;
    if (isThere) this.at++;
    return isThere;
  }
}

/** A constant expression with C's operators, to which one label or note may be added. `tokens` is not empty. */
export function parseExpression(tokens: readonly Token[]): Sum | Fault {
  return new ExpressionReader(tokens).whole();
}

export function parseConstant(tokens: readonly Token[]): Sum | Fault {
  const value = parseExpression(tokens);
  return !isFault(value) && value.name ? notConstant(value.name) : value;
}
