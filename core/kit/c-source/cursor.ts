import { quoted } from '../../base/quoted';
import { SourceFault, type Token } from './tokens';

/** Of brackets, macros and structs. It keeps the readers' recursion far from the end of the stack. */
export const DEEPEST_NESTING = 100;

/** Reads through tokens. Past the last one it gives an empty mark. */
export class Cursor {
  index = 0;
  private depth = 0;
  private readonly last: Token;

  constructor(readonly tokens: readonly Token[]) {
    const { start = 0, end = 0 } = tokens.at(-1) ?? {};
    this.last = { kind: 'mark', text: '', start, end };
  }

  get done(): boolean {
    return this.index >= this.tokens.length;
  }

  peek(ahead = 0): Token {
    return this.tokens.at(this.index + ahead) ?? this.last;
  }

  next(): Token {
    const token = this.peek();
    if (!this.done) this.index++;
    return token;
  }

  accept(text: string): boolean {
    const matches = this.peek().text === text;
    if (matches) this.index++;
    return matches;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(quoted(text));
  }

  name(): Token {
    if (this.peek().kind !== 'name') throw this.unexpected('a name');
    return this.next();
  }

  unexpected(wanted: string): SourceFault {
    const token = this.peek();
    if (token.kind === 'fault') return new SourceFault(token.text, token);
    const found = token.expansion && !token.borrowsPlace ? token.expansion.name : token.text;
    return new SourceFault(`Expected ${wanted} before ${this.done ? 'the end' : quoted(found)}.`, token);
  }

  /** Moves on to the next of these marks, or to the end. */
  skipTo(...marks: string[]): void {
    while (!this.done && !marks.includes(this.peek().text)) this.index++;
  }

  nested<Result>(read: () => Result): Result {
    if (this.depth >= DEEPEST_NESTING) {
      throw new SourceFault(`This is nested more than ${DEEPEST_NESTING} deep.`, this.peek());
    }
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }
}

/** The result, or the fault in the source that prevents one. */
export function orFault<Result>(read: () => Result): Result | SourceFault {
  try {
    return read();
  } catch (error) {
    if (error instanceof SourceFault) return error;
    throw error;
  }
}
