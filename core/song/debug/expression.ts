import { quoted } from '../../base/quoted';
import { InputError } from '../../model/diagnostic';

/** Undefined for a part of a track's state that is not set. */
export type Value = number | boolean | string | undefined;
export type Expression<Context> = (context: Context) => Value;

const LONGEST = 1000;
const TOKEN = /\s*(0x[\da-f]+|\d+(?:\.\d+)?|[\p{L}_][\p{L}\p{N}_.]*|"[^"]*"|[<>=!]=|&&|\|\||<<|>>|;.*|\S)/giu;

type Arithmetic = (left: number, right: number) => Value;

function divisor(value: number): number {
  if (value === 0) throw new InputError('It divides by zero.');
  return value;
}

/** As in C, from the loosest to the tightest. Those without a function are not about numbers alone. */
const LEVELS: readonly ReadonlyMap<string, Arithmetic | undefined>[] = (
  [
    { '||': undefined },
    { '&&': undefined },
    { '|': (a, b) => a | b },
    { '^': (a, b) => a ^ b },
    { '&': (a, b) => a & b },
    { '==': undefined, '!=': undefined },
    { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
    { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
    { '+': (a, b) => a + b, '-': (a, b) => a - b },
    {
      '*': (a, b) => a * b,
      '/': (a, b) =>
        Number.isInteger(a) && Number.isInteger(b) ? Math.trunc(a / divisor(b)) : a / divisor(b),
      '%': (a, b) => a % divisor(b),
    },
  ] satisfies Record<string, Arithmetic | undefined>[]
).map((level) => new Map(Object.entries<Arithmetic | undefined>(level)));

const UNARY = new Map<string, (value: Value) => Value>([
  ['!', (value) => !value],
  ['-', (value) => 0 - numberOf(value)],
  ['+', numberOf],
  ['~', (value) => ~numberOf(value)],
]);

/** What is not set is no number, so every comparison of its size fails. */
export function numberOf(value: Value): number {
  if (typeof value === 'string') throw new InputError(`${quoted(value)} is text, where a number is needed.`);
  return Number(value);
}

function areEqual(left: Value, right: Value): boolean {
  const areTexts = typeof left === 'string' || typeof right === 'string';
  return areTexts ? left === right : numberOf(left) === numberOf(right);
}

function joined<Context>(
  operator: string,
  arithmetic: Arithmetic | undefined,
  left: Expression<Context>,
  right: Expression<Context>,
): Expression<Context> {
  if (arithmetic) return (context) => arithmetic(numberOf(left(context)), numberOf(right(context)));
  if (operator === '||') return (context) => Boolean(left(context)) || Boolean(right(context));
  if (operator === '&&') return (context) => Boolean(left(context)) && Boolean(right(context));
  return (context) => areEqual(left(context), right(context)) === (operator === '==');
}

function unexpected(token: string | undefined): InputError {
  if (token === undefined) return new InputError('The expression ends too soon.');
  return new InputError(token === '=' ? 'Write == to compare.' : `${quoted(token)} is out of place.`);
}

/** Reads an expression in the manner of C, in which `;` starts a comment. Throws InputError, as `named` may. */
export function parseExpression<Context>(
  text: string,
  named: (name: string) => Expression<Context>,
): Expression<Context> {
  if (text.length > LONGEST) throw new InputError(`An expression can have at most ${LONGEST} characters.`);
  const tokens = Array.from(text.matchAll(TOKEN), ([, token]) => token).filter(
    (token) => !token.startsWith(';'),
  );

  function operand(): Expression<Context> {
    const token = tokens.shift();
    if (token === undefined) throw unexpected(token);
    const unary = UNARY.get(token);
    if (unary) {
      const inner = operand();
      return (context) => unary(inner(context));
    }
    if (token === '(') {
      const inner = binary(0);
      const closing = tokens.shift();
      if (closing !== ')') throw unexpected(closing);
      return inner;
    }
    if (/^\d/.test(token)) return () => Number(token);
    if (/^".*"$/s.test(token)) return () => token.slice(1, -1);
    if (token === 'true' || token === 'false') return () => token === 'true';
    if (/^[\p{L}_]/u.test(token)) return named(token);
    throw unexpected(token);
  }

  function binary(loosest: number): Expression<Context> {
    let left = operand();
    for (;;) {
      const [operator] = tokens;
      const level = LEVELS.findIndex((operators) => operators.has(operator));
      if (level < loosest) return left;
      tokens.shift();
      left = joined(operator, LEVELS[level].get(operator), left, binary(level + 1));
    }
  }

  const expression = binary(0);
  if (tokens.length > 0) throw unexpected(tokens[0]);
  return expression;
}
