import { InputError } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';

/** Indexes into the text; the end is not included. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** A macro that a token came out of, and the macro that that came out of. */
export interface Expansion {
  readonly name: string;
  readonly outer?: Expansion;
  readonly depth: number;
}

export interface Token extends Stretch {
  /** The text of a `fault` says what is wrong at its place. It matters only if something needs the token. */
  readonly kind: 'name' | 'number' | 'string' | 'mark' | 'fault';
  readonly text: string;
  readonly startsLine?: boolean;
  readonly expansion?: Expansion;
  /** Its stretch is the whole use of a macro, and it is not the first token of that. */
  readonly borrowsPlace?: boolean;
}

/** Source code that cannot be read, and where. */
export class SourceFault extends InputError {
  constructor(
    message: string,
    readonly place: Stretch,
  ) {
    super(message);
  }
}

/** The names of the macros that made any of these tokens. */
export function macrosOf(tokens: readonly Token[]): Set<string> {
  const names = new Set<string>();
  for (const { expansion } of tokens)
    for (let link = expansion; link; link = link.outer) names.add(link.name);
  return names;
}

const SPLICE = /\\[ \t]*(?:\r\n?|\n)/y;
const BLANKS = /[^\S\r\n]+/y;
const COMMENT_TEXT = /[^\r\n\\]*/y;
const NAME = /[A-Za-z_$][\w$]*/y;
const NUMBER = /\.?\d[\w.]*(?:'\w+){0,16}/y;
const MARK = /\.\.\.|##|<<|>>|<=|>=|==|!=|&&|\|\||->|::|[^]/y;

/** Where a sticky pattern ends, or `at` if it does not match there. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

const isLineEnd = (character: string): boolean => character === '\n' || character === '\r';

/** A backslash at the end of its line carries a `//` comment on to the next. */
function endOfLineComment(text: string, start: number): number {
  let at = endOf(COMMENT_TEXT, text, start);
  while (text[at] === '\\') at = endOf(COMMENT_TEXT, text, Math.max(at + 1, endOf(SPLICE, text, at)));
  return at;
}

/** The end of one run of blanks, comment or line splice, or `at` if there is none. */
function endOfGap(text: string, at: number): number {
  if (text[at] === '\\') return endOf(SPLICE, text, at);
  if (text[at] !== '/') return endOf(BLANKS, text, at);
  if (text[at + 1] === '/') return endOfLineComment(text, at);
  if (text[at + 1] !== '*') return at;
  const close = text.indexOf('*/', at + 2);
  return close < 0 ? text.length : close + 2;
}

/** A quote that is never closed ends with its line. */
function endOfQuote(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start] && !isLineEnd(text[at]))
    at += text[at] === '\\' ? 2 : 1;
  return text[at] === text[start] ? at + 1 : Math.min(at, text.length);
}

function kindAndEnd(text: string, at: number): [kind: Token['kind'], end: number] {
  if (text[at] === '"' || text[at] === "'") return ['string', endOfQuote(text, at)];
  const numberEnd = endOf(NUMBER, text, at);
  if (numberEnd > at) return ['number', numberEnd];
  const nameEnd = endOf(NAME, text, at);
  return nameEnd > at ? ['name', nameEnd] : ['mark', endOf(MARK, text, at)];
}

/** The first token from a position on. It starts a line if a line end comes before it, or nothing does. */
export function tokenFrom(text: string, position: number): Token | undefined {
  let startsLine = position === 0;
  for (let start = position; start < text.length;) {
    if (isLineEnd(text[start])) {
      startsLine = true;
      start++;
      continue;
    }
    const afterGap = endOfGap(text, start);
    if (afterGap === start) {
      const [kind, end] = kindAndEnd(text, start);
      return {
        kind,
        text: text.slice(start, end),
        start,
        end,
        startsLine,
        expansion: undefined,
        borrowsPlace: false,
      };
    }
    start = afterGap;
  }
  return undefined;
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let token = tokenFrom(text, 0); token; token = tokenFrom(text, token.end)) {
    if (tokens.push(token) > LIMITS.macroExpansionTokens) {
      throw new SourceFault(
        `The file goes on past the limit of ${LIMITS.macroExpansionTokens} tokens.`,
        token,
      );
    }
  }
  return tokens;
}
