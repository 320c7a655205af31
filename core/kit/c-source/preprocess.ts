import { Cursor, orFault } from './cursor';
import { evaluate } from './expression';
import { type Macro, MacroExpander, parseMacro } from './macros';
import { SourceFault, type Token, tokenize } from './tokens';
import { Scope } from './types';

interface Conditional {
  isActive: boolean;
  /** Whether no later branch can be taken. */
  isDecided: boolean;
}

/** Splits tokens into directives, without their `#`, and the runs of code between them. */
function* sections(tokens: readonly Token[]): Generator<{ isDirective: boolean; tokens: Token[] }> {
  const startsDirective = ({ text, startsLine }: Token): boolean => text === '#' && startsLine === true;
  for (let start = 0; start < tokens.length;) {
    const isDirective = startsDirective(tokens[start]);
    let end = start + 1;
    while (end < tokens.length && !(isDirective ? tokens[end].startsLine : startsDirective(tokens[end])))
      end++;
    yield { isDirective, tokens: tokens.slice(isDirective ? start + 1 : start, end) };
    start = end;
  }
}

/** The macros that a header of nothing but `#define` lines gives. */
export function libraryMacros(header: string): Map<string, Macro> {
  const definitions = [...sections(tokenize(header))].map(({ tokens }) => tokens.slice(1));
  return new Map(definitions.map((tokens) => [tokens[0].text, parseMacro(tokens, true)]));
}

class Preprocessor {
  private readonly macros: MacroExpander;
  private readonly conditionals: Conditional[] = [];
  private readonly output: Token[] = [];
  /** Code that waits to be expanded, since a macro's arguments may go on past an `#if`. */
  private waiting: Token[] = [];

  constructor(library: ReadonlyMap<string, Macro>) {
    this.macros = new MacroExpander(library);
  }

  run(text: string): Token[] {
    for (const { isDirective, tokens } of sections(tokenize(text))) {
      if (isDirective && tokens.length > 0) this.obey(tokens[0].text, tokens.slice(1));
      else if (this.isActive) for (const token of tokens) this.waiting.push(token);
    }
    this.flush();
    return this.output;
  }

  private get isActive(): boolean {
    return this.conditionals.at(-1)?.isActive ?? true;
  }

  private flush(): void {
    for (const token of this.macros.expand(this.waiting)) this.output.push(token);
    this.waiting = [];
  }

  private obey(directive: string, operands: Token[]): void {
    if (/^if(n?def)?$/.test(directive)) {
      this.conditionals.push({ isActive: false, isDecided: !this.isActive });
      this.branch(directive, operands);
    } else if (/^(elif(n?def)?|else)$/.test(directive)) {
      this.branch(directive, operands);
    } else if (directive === 'endif') {
      this.conditionals.pop();
    } else if ((directive === 'define' || directive === 'undef') && this.isActive && operands.length > 0) {
      this.flush();
      if (directive === 'define') this.macros.defined.set(operands[0].text, parseMacro(operands, false));
      else this.macros.defined.delete(operands[0].text);
    }
  }

  private branch(directive: string, operands: Token[]): void {
    const conditional = this.conditionals.at(-1);
    if (!conditional) return;
    conditional.isActive = !conditional.isDecided && this.holds(directive, operands);
    conditional.isDecided ||= conditional.isActive;
  }

  /** A condition that cannot be worked out, such as one that calls a macro of another header, is false. */
  private holds(directive: string, operands: Token[]): boolean {
    if (directive === 'else') return true;
    if (directive.endsWith('def')) {
      return this.macros.defined.has(operands.at(0)?.text ?? '') !== directive.endsWith('ndef');
    }
    const tokens = this.macros
      .expand(this.withDefinedAnswered(operands))
      .map((token) => (token.kind === 'name' ? truthToken(token, token.text === 'true') : token));
    const value = orFault(() => evaluate(new Cursor(tokens), new Scope()));
    return !(value instanceof SourceFault) && value !== 0;
  }

  private withDefinedAnswered(operands: Token[]): Token[] {
    const cursor = new Cursor(operands);
    const tokens: Token[] = [];
    while (!cursor.done) {
      const token = cursor.next();
      const isQuestion = token.text === 'defined';
      const isBracketed = isQuestion && cursor.accept('(');
      tokens.push(isQuestion ? truthToken(token, this.macros.defined.has(cursor.next().text)) : token);
      if (isBracketed) cursor.accept(')');
    }
    return tokens;
  }
}

function truthToken(place: Token, truth: boolean): Token {
  return { ...place, kind: 'number', text: truth ? '1' : '0' };
}

/**
 * The code of a file with its directives obeyed and its macros expanded. Nothing is included: `library` stands in
 * for other headers. Throws SourceFault only at a limit.
 */
export function preprocess(text: string, library: ReadonlyMap<string, Macro>): Token[] {
  return new Preprocessor(library).run(text);
}
