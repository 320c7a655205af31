import { LIMITS } from '../../model/limits';
import type { Place } from './problems';

export interface Token extends Place {
  readonly type: 'name' | 'number' | 'string' | 'mark';
  readonly text: string;
  /** It comes from a `#define`, and its place is that of the defined name. */
  readonly isExpanded?: boolean;
}

/** A label's name. */
export const NAME_PATTERN = String.raw`[\p{L}_][\p{L}\p{N}_.]*`;

/** Besides `\s`: zero-width spaces from web pages, and the end-of-file mark of old editors. */
const SPACE = String.raw`[\s\u200B\u2060\x1A]*`;

/** The groups are a comment's start, a name (a sharp note counts as one), a number, a string and any other mark. */
const TOKEN = new RegExp(
  String.raw`${SPACE}(?:(;|//|$)|([A-Ga-g]#\d|\.?${NAME_PATTERN})|(\d[\w.]*)|("[^"]*"?)|(/\*|<<|>>|[<>=!]=|&&|\|\||.))`,
  'suy',
);
const TYPE_BY_GROUP = [undefined, undefined, 'name', 'number', 'string', 'mark'] as const;

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

/** Why a text is too large to read, if it is. Nothing is allocated to find out. */
export function sizeFault(text: string): string | undefined {
  if (text.length > LIMITS.textBytes)
    return `The text is longer than the limit of ${LIMITS.textBytes} characters.`;
  if (text.length <= LIMITS.assemblyTokens) return undefined;
  const roughToken = /\w+|\r\n?|[\S\n]/g;
  let count = 0;
  while (count <= LIMITS.assemblyTokens && roughToken.test(text)) count++;
  if (count <= LIMITS.assemblyTokens) return undefined;
  return `The text has more than the limit of ${LIMITS.assemblyTokens} words, marks and lines.`;
}

/** The same text with spaces for its block comments. One that is never closed keeps its opening mark. */
export function blankBlockComments(text: string): string {
  if (!text.includes('/*')) return text;
  return text.replace(/"[^"\r\n]*"?|(?:;|\/\/)[^\r\n]*|\/\*[^]*?(\*\/|$)/g, (match, close?: string) => {
    if (close === undefined) return match;
    return close ? match.replace(/[^\r\n]+/g, (run) => ' '.repeat(run.length)) : '/*';
  });
}

/** The tokens of a line, up to its comment. */
export function tokenize(text: string, line: number): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    let group = 2;
    while (group < TYPE_BY_GROUP.length && !match[group]) group++;
    const type = TYPE_BY_GROUP.at(group);
    if (!type) break;
    const endColumn = TOKEN.lastIndex;
    tokens.push({ type, text: match[group], line, column: endColumn - match[group].length, endColumn });
  }
  return tokens;
}

export function placeFrom(first: Place, last: Place): Place {
  return { line: first.line, column: first.column, endColumn: last.endColumn };
}
