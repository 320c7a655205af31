import { quoted } from '../../base/quoted';
import { LIMITS } from '../../model/limits';
import { isFault, parseConstant } from './expression';
import { includedIn, type Includes, resolvedPath } from './includes';
import type { Place, ProblemList } from './problems';
import { blankBlockComments, placeFrom, splitLines, type Token, tokenize } from './tokens';

/** Of files within files, and of names within the values of names. */
const DEEPEST = 32;
/** Included lines are numbered in steps this small, so that they all fit before the next line of the text itself. */
const LINE_STEP = 2 ** -23;
const DIRECTIVES = '#include, #define, #undef, #if, #ifdef, #ifndef, #elif, #else and #endif';

/** An `#if` that has not met its `#endif`. */
interface Condition {
  readonly place: Place;
  isOn: boolean;
  /** No later branch can be on. */
  isSettled: boolean;
}

/** A file that is being read. */
interface Reading {
  readonly path: string;
  readonly depth: number;
  /** The `#include` of the text itself that has led to it. */
  readonly via?: Place;
}

/** Carries out the lines that start with "#", and hands on the tokens of the others. */
export class Preprocessor {
  /** Whether a file could not be included, so that names may be undefined through no fault of the text. */
  lacksInclude = false;
  /** Null for one that takes arguments. */
  private readonly macros = new Map<string, readonly Token[] | null>();
  private includedLines = 0;
  private tokensLeft: number = LIMITS.macroExpansionTokens;

  constructor(
    private readonly includes: Includes | undefined,
    private readonly problems: ProblemList,
    private readonly onLine: (tokens: readonly Token[]) => void,
  ) {}

  read(text: string, reading: Reading = { path: '', depth: 0 }): void {
    const { path, via } = reading;
    const conditions: Condition[] = [];
    const lines = splitLines(blankBlockComments(text));
    for (let index = 0; index < lines.length && this.tokensLeft >= 0; index++) {
      const line = via ? via.line + LINE_STEP * ++this.includedLines : index;
      const tokens = tokenize(lines[index], line);
      if (via && !this.spend(tokens.length + 1, via)) return;
      if (tokens.length === 0) continue;
      if (via) this.problems.addOrigin(line, via, `In ${quoted(path)}, line ${index + 1}`);
      const isOn = conditions.at(-1)?.isOn ?? true;
      if (tokens[0].text !== '#') {
        const expanded = isOn ? this.expanded(tokens) : [];
        if (expanded.length > 0) this.onLine(expanded);
      } else if (!this.branch(tokens, conditions) && isOn) {
        this.carryOut(tokens, lines[index], reading);
      }
    }
    for (const { place } of conditions) this.problems.add('error', place, 'This has no "#endif".');
  }

  /** False if the line is no part of a condition. */
  private branch(tokens: readonly Token[], conditions: Condition[]): boolean {
    const place = placeFrom(tokens[0], tokens[tokens.length - 1]);
    const word = tokens.at(1)?.text.toLowerCase() ?? '';
    const open = conditions.at(-1);
    if (['if', 'ifdef', 'ifndef'].includes(word)) {
      const isSkipped = open?.isOn === false;
      const isOn = !isSkipped && this.holds(word, tokens.slice(2), place);
      conditions.push({ place, isOn, isSettled: isOn || isSkipped });
    } else if (!['elif', 'else', 'endif'].includes(word)) {
      return false;
    } else if (!open) {
      this.problems.add('error', place, 'There is no "#if" before this.');
    } else if (word === 'endif') {
      conditions.pop();
    } else {
      open.isOn = !open.isSettled && (word === 'else' || this.holds(word, tokens.slice(2), place));
      open.isSettled ||= open.isOn;
    }
    return true;
  }

  private holds(word: string, tokens: readonly Token[], place: Place): boolean {
    const number = (at: Token, value: boolean): Token => ({
      ...at,
      type: 'number',
      text: String(Number(value)),
    });
    const isAsked = (at: number): boolean =>
      word.endsWith('def') || tokens[at - (tokens[at - 1]?.text === '(' ? 2 : 1)]?.text === 'defined';
    const asked = tokens.flatMap((token, at) => {
      if (token.text === 'defined') return [];
      return token.type === 'name' && isAsked(at) ? number(token, this.macros.has(token.text)) : token;
    });
    // As in C, a name that is not defined counts as 0.
    const plain = this.expanded(asked).map((token) => (token.type === 'name' ? number(token, false) : token));
    const value =
      plain.length > 0 ? parseConstant(plain) : { at: place, message: 'The condition is missing.' };
    if (!isFault(value)) return (value.number !== 0) !== (word === 'ifndef');
    this.problems.add('error', value.at, value.message);
    return false;
  }

  private carryOut(tokens: readonly Token[], text: string, reading: Reading): void {
    const place = placeFrom(tokens[0], tokens[tokens.length - 1]);
    const word = tokens.at(1)?.text.toLowerCase() ?? '';
    const name = tokens.at(2);
    if (word === 'include') {
      this.include(includedIn(text).at(0), place, reading);
    } else if (word !== 'define' && word !== 'undef') {
      if (word !== 'pragma')
        this.problems.add('error', place, `"#" starts only ${DIRECTIVES}. A comment starts with ";".`);
    } else if (name?.type !== 'name') {
      this.problems.add('error', name ?? place, `A name is missing after "#${word}".`);
    } else if (word === 'undef') {
      this.macros.delete(name.text);
    } else {
      const value = tokens.slice(3);
      const takesArguments = value.at(0)?.text === '(' && value[0].column === name.endColumn;
      this.macros.set(name.text, takesArguments ? null : value);
    }
  }

  private include(
    written: string | undefined,
    place: Place,
    { path: from, depth, via = place }: Reading,
  ): void {
    if (written === undefined) {
      this.problems.add('error', place, 'Name the file in quotes: #include "sound_data.sbdl".');
      return;
    }
    const path = resolvedPath(from, written);
    const included = this.includes?.get(path) ?? {
      lack: this.includes
        ? `The limit is ${LIMITS.includedFiles} included files.`
        : 'Only a saved text can include files.',
    };
    if ('lack' in included) {
      this.lacksInclude = true;
      this.problems.add('warning', place, `${quoted(written)} is not included. ${included.lack}`);
    } else if (depth === DEEPEST) {
      this.problems.add('error', place, `Files include each other more than ${DEEPEST} deep.`);
      this.tokensLeft = -1;
    } else {
      this.read(included.text, { path, depth: depth + 1, via });
    }
  }

  /** A value takes the place of its name on the line. What the line defines, before a colon or "=", stays as it is. */
  private expanded(tokens: readonly Token[]): readonly Token[] {
    if (this.macros.size === 0) return tokens;
    const result: Token[] = [];
    const add = (token: Token, use: Token, within: readonly string[]): void => {
      const value =
        token.type === 'name' && !within.includes(token.text) ? this.macros.get(token.text) : undefined;
      if (value === null)
        this.problems.add('error', use, `${quoted(token.text)} takes arguments, which are not read.`);
      if (!value || within.length === DEEPEST) {
        const { line, column, endColumn } = use;
        result.push(token === use ? token : { ...token, line, column, endColumn, isExpanded: true });
      } else if (this.spend(value.length + 1, use)) {
        for (const part of value) add(part, use, [...within, token.text]);
      }
    };
    tokens.forEach((token, at) => {
      if (at === 0 && [':', '='].includes(tokens.at(1)?.text ?? '')) result.push(token);
      else add(token, token, []);
    });
    return result;
  }

  private spend(count: number, place: Place): boolean {
    if (this.tokensLeft < 0) return false;
    this.tokensLeft -= count;
    if (this.tokensLeft >= 0) return true;
    const message = `Includes and defined names add more than the limit of ${LIMITS.macroExpansionTokens} words, marks and lines.`;
    this.problems.add('error', place, message);
    return false;
  }
}
