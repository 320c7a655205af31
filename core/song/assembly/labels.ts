import { lastAtMost } from '../../base/lookup';
import { quoted } from '../../base/quoted';
import type { SourceLine } from './parse';
import { isIncluded, type ProblemList } from './problems';
import type { Token } from './tokens';

export interface LabelDefinition {
  readonly token: Token;
  /** Unique in the text: the name, followed by its place if a local label of another scope had it first. */
  readonly id: string;
}

export function isLocalLabel(name: string): boolean {
  return name.startsWith('_');
}

/** Definitions by name. A name that has several maps to null. */
type NameIndex = Map<string, LabelDefinition | null>;

/** Labels that can be found by their exact name, or failing that in any letter case. */
class Names {
  readonly exact: NameIndex = new Map();
  private readonly folded: NameIndex = new Map();

  add(definition: LabelDefinition): void {
    const { text } = definition.token;
    this.exact.set(text, this.exact.has(text) ? null : definition);
    this.folded.set(text.toLowerCase(), this.folded.has(text.toLowerCase()) ? null : definition);
  }

  find(name: string): LabelDefinition | null | undefined {
    return this.exact.has(name) ? this.exact.get(name) : this.folded.get(name.toLowerCase());
  }
}

/**
 * The labels of a text. One that starts with `_` is local: it belongs to the stretch between two global labels,
 * and can be named from elsewhere only while no other stretch has one like it.
 */
export class LabelTable {
  /** In the order of the text. */
  readonly definitions: LabelDefinition[] = [];
  private readonly byToken = new Map<Token, LabelDefinition>();
  private readonly all = new Names();
  private readonly scopes: { readonly firstLine: number; locals?: Names }[] = [{ firstLine: -1 }];

  constructor(lines: readonly SourceLine[], problems: ProblemList) {
    for (const { labels } of lines) for (const token of labels) this.define(token, problems);
  }

  /** Undefined for the second definition of a name. */
  definedBy(token: Token): LabelDefinition | undefined {
    return this.byToken.get(token);
  }

  /** What a name means on a line: null if that could be several labels, undefined if none. */
  resolve(name: string, line: number): LabelDefinition | null | undefined {
    const scope = this.scopes[lastAtMost(this.scopes, line, ({ firstLine }) => firstLine)];
    return scope.locals?.find(name) ?? this.all.find(name);
  }

  private define(token: Token, problems: ProblemList): void {
    const scope = this.scopes[this.scopes.length - 1];
    const locals = isLocalLabel(token.text) ? (scope.locals ??= new Names()) : undefined;
    const earlier = (locals ?? this.all).exact.get(token.text);
    if (earlier) {
      problems.add(
        'error',
        token,
        `${quoted(token.text)} is already defined ${isIncluded(earlier.token) ? 'by the #include ' : ''}on line ${Math.floor(earlier.token.line) + 1}.`,
      );
      return;
    }
    const id = this.all.exact.has(token.text) ? `${token.text}@${token.line}.${token.column}` : token.text;
    const definition = { token, id };
    this.definitions.push(definition);
    this.byToken.set(token, definition);
    this.all.add(definition);
    if (locals) locals.add(definition);
    else this.scopes.push({ firstLine: token.line });
  }
}
