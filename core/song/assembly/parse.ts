import { quoted } from '../../base/quoted';
import { FORMAT } from './directives';
import { type Fault, isFault, numberOf, parseExpression, UNCLOSED_COMMENT, unexpected } from './expression';
import { type Place, type ProblemList } from './problems';
import { placeFrom, type Token } from './tokens';

/** An operand as written: a string, or a number and at most one name that it is added to. */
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
  /** For a line of a `.mus` file's table: the number of its entry, and its name if it has one. */
  readonly entry?: { readonly index: number; readonly name?: string };
  /** The kind of script that it is in, for a format that has several. */
  readonly section?: string;
  /** Where its last token ends. */
  readonly endColumn: number;
}

const WIDEST_NUMBER = 255;

function parseValue(tokens: readonly Token[]): Omit<Expression, keyof Place> | Fault {
  const [first] = tokens;
  if (first.type === 'string') {
    if (!/^".*"$/s.test(first.text)) return { at: first, message: 'The closing quote is missing.' };
    return tokens.length > 1 ? unexpected(tokens[1]) : { number: 0, string: first.text.slice(1, -1) };
  }
  const last = tokens[tokens.length - 1];
  if (tokens.length < 3 || tokens[tokens.length - 2].text !== ':') return parseExpression(tokens);
  const written = numberOf(last);
  if (isFault(written)) return written;
  const width = written.number;
  if (width < 1 || width > WIDEST_NUMBER)
    return { at: last, message: `A width is 1 to ${WIDEST_NUMBER} bytes.` };
  return { ...parseExpression(tokens.slice(0, -2)), width };
}

export function parseOperands(tokens: readonly Token[], problems: ProblemList): Expression[] {
  const operands: Expression[] = [];
  let isInBraces = false;
  for (let start = 0, end = 0; tokens.length > 0 && end <= tokens.length; end++) {
    const text = tokens.at(end)?.text;
    if (text === '{' || text === '}') isInBraces = text === '{';
    if (text !== undefined && (text !== ',' || isInBraces)) continue;
    const isEmpty = start === end;
    const first = tokens[Math.min(start, tokens.length - 1)];
    const { line, column, endColumn } = isEmpty ? first : placeFrom(first, tokens[end - 1]);
    const value = isEmpty
      ? { at: first, message: 'An operand is missing beside this comma.' }
      : parseValue(tokens.slice(start, end));
    if (isFault(value)) {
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

/** `tokens` is not empty. */
export function parseLine(tokens: readonly Token[], problems: ProblemList): SourceLine {
  const { line, endColumn } = tokens[tokens.length - 1];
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
      problems.add('error', mnemonic, mnemonic.text === '/*' ? UNCLOSED_COMMENT : message);
    }
    return { line, labels, mnemonic: undefined, operands: [], endColumn };
  }
  const rest = tokens.slice(at + 1);
  const isFormat = mnemonic.text.toLowerCase() === FORMAT.mnemonic;
  // A copy has no spare room, which counts in a text of many short lines.
  const operands = isFormat ? formatOperands(rest) : parseOperands(rest, problems).slice();
  return { line, labels, mnemonic, operands, endColumn };
}

/** A line's command, or its labels if it has none. */
export function placeOfLine({ line, labels, mnemonic, endColumn }: SourceLine): Place {
  return { line, column: (mnemonic ?? labels.at(0))?.column ?? 0, endColumn };
}
