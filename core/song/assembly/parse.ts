import { quoted } from '../../base/quoted';
import { FORMAT } from './directives';
import { type Place, type ProblemList } from './problems';
import { blankBlockComments, placeFrom, splitLines, type Token, tokenize } from './tokens';

/** An operand as written: a string, or a sum of numbers and at most one name. */
export interface Expression extends Place {
  /** A label or a note. */
  readonly name?: Token;
  readonly number: number;
  readonly string?: string;
  readonly width?: number;
  /** It could not be read, and that has been reported. */
  readonly broken?: boolean;
}

/** A line that holds more than a comment. */
export interface SourceLine {
  readonly line: number;
  readonly labels: readonly Token[];
  readonly mnemonic?: Token;
  readonly operands: readonly Expression[];
  /** Where its last token ends. */
  readonly endColumn: number;
}

const NUMBER = /^(\d+|0x[\da-f]+|0b[01]+)$/i;
const MINUS_SIGNS = ['-', '\u2212'];
const WIDEST_NUMBER = 255;

/** Why an operand cannot be read. */
interface Fault {
  readonly at: Place;
  readonly message: string;
}

function numberOf(token: Token): number | Fault {
  if (!NUMBER.test(token.text)) {
    const message = `${quoted(token.text)} is not a whole number. Write one as 48, 0x30 or 0b110000.`;
    return { at: token, message };
  }
  const value = Number(token.text);
  return Number.isSafeInteger(value) ? value : { at: token, message: 'This number is too large.' };
}

/** What to say of marks that belong to comments and to other assemblers. */
const MARK_MESSAGES = new Map([
  ['/*', 'This comment is never closed with "*/".'],
  ['#', 'There is no preprocessor, so no "#include" or "#define". A comment starts with ";".'],
  ['@', 'The sections of a ".mus" file are not read. Disassemble an SSAR to see how an archive is written.'],
]);

function unexpected(token: Token): Fault {
  const message =
    token.type === 'mark'
      ? (MARK_MESSAGES.get(token.text) ?? `Unexpected ${quoted(token.text)}.`)
      : 'A comma is missing before this.';
  return { at: token, message };
}

function parseSum(tokens: readonly Token[]): Pick<Expression, 'name' | 'number'> | Fault {
  let name: Token | undefined;
  let number = 0;
  for (let at = 0; at < tokens.length; at++) {
    const negative = MINUS_SIGNS.includes(tokens[at].text);
    if (negative || tokens[at].text === '+') at++;
    else if (at > 0) return unexpected(tokens[at]);
    const term = tokens.at(at);
    if (!term) return { at: tokens[at - 1], message: 'A number is missing after this sign.' };
    if (term.type === 'number') {
      const value = numberOf(term);
      if (typeof value !== 'number') return value;
      number += negative ? -value : value;
    } else if (term.type === 'mark') {
      return unexpected(term);
    } else if (term.type === 'string' || name || negative) {
      return { at: term, message: 'Only a number can be added or taken away.' };
    } else {
      name = term;
    }
  }
  return { name, number };
}

function parseValue(tokens: readonly Token[]): Omit<Expression, keyof Place> | Fault {
  const [first] = tokens;
  if (first.type === 'string') {
    if (!/^".*"$/s.test(first.text)) return { at: first, message: 'The closing quote is missing.' };
    return tokens.length > 1 ? unexpected(tokens[1]) : { number: 0, string: first.text.slice(1, -1) };
  }
  const last = tokens[tokens.length - 1];
  if (tokens.length < 3 || tokens[tokens.length - 2].text !== ':') return parseSum(tokens);
  const width = numberOf(last);
  if (typeof width !== 'number') return width;
  if (width < 1 || width > WIDEST_NUMBER)
    return { at: last, message: `A width is 1 to ${WIDEST_NUMBER} bytes.` };
  return { ...parseSum(tokens.slice(0, -2)), width };
}

function parseOperands(tokens: readonly Token[], problems: ProblemList): Expression[] {
  const operands: Expression[] = [];
  for (let start = 0, end = 0; tokens.length > 0 && end <= tokens.length; end++) {
    if (end < tokens.length && tokens[end].text !== ',') continue;
    const isEmpty = start === end;
    const first = tokens[Math.min(start, tokens.length - 1)];
    const { line, column, endColumn } = isEmpty ? first : placeFrom(first, tokens[end - 1]);
    const value = isEmpty
      ? { at: first, message: 'An operand is missing beside this comma.' }
      : parseValue(tokens.slice(start, end));
    if ('message' in value) {
      problems.add('error', value.at, value.message);
      operands.push({ line, column, endColumn, number: 0, broken: true });
    } else {
      const { name, number, string, width } = value;
      operands.push({ line, column, endColumn, name, number, string, width });
    }
    start = end + 1;
  }
  return operands;
}

/** A format's id may hold hyphens, so it is no sum. */
function formatOperands(tokens: readonly Token[]): Expression[] {
  if (tokens.length === 0) return [];
  const string = tokens.map(({ text }) => text.replaceAll('"', '')).join('');
  return [{ ...placeFrom(tokens[0], tokens[tokens.length - 1]), number: 0, string }];
}

/** Undefined for a line with nothing on it but a comment. */
function parseLine(text: string, line: number, problems: ProblemList): SourceLine | undefined {
  const tokens = tokenize(text, line);
  if (tokens.length === 0) return undefined;
  const { endColumn } = tokens[tokens.length - 1];
  const labels: Token[] = [];
  let at = 0;
  while (tokens.at(at + 1)?.text === ':') {
    const label = tokens[at];
    if (label.type === 'name' && !/^\.|#/.test(label.text)) labels.push(label);
    else
      problems.add('error', label, 'A label starts with a letter or "_", and goes on in letters and digits.');
    at += tokens.at(at + 2)?.text === ':' ? 3 : 2;
  }
  const mnemonic = tokens.at(at);
  if (mnemonic?.type !== 'name') {
    if (mnemonic) {
      const message = `Expected a command or a label, not ${quoted(mnemonic.text)}.`;
      problems.add('error', mnemonic, MARK_MESSAGES.get(mnemonic.text) ?? message);
    }
    return { line, labels, mnemonic: undefined, operands: [], endColumn };
  }
  const rest = tokens.slice(at + 1);
  const isFormat = mnemonic.text.toLowerCase() === FORMAT.mnemonic;
  // A copy has no spare room, which counts in a text of many short lines.
  const operands = isFormat ? formatOperands(rest) : parseOperands(rest, problems).slice();
  return { line, labels, mnemonic, operands, endColumn };
}

export function parseLines(text: string, problems: ProblemList): SourceLine[] {
  return splitLines(blankBlockComments(text)).flatMap(
    (lineText, line) => parseLine(lineText, line, problems) ?? [],
  );
}

/** A line's command, or its labels if it has none. */
export function placeOfLine({ line, labels, mnemonic, endColumn }: SourceLine): Place {
  return { line, column: (mnemonic ?? labels.at(0))?.column ?? 0, endColumn };
}
