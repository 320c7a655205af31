import { plural } from '../../base/numbers';
import { quoted } from '../../base/quoted';
import { LIMITS } from '../../model/limits';
import { DEEPEST_NESTING } from './cursor';
import { type Expansion, SourceFault, type Stretch, type Token, tokenFrom } from './tokens';

const REST = '__VA_ARGS__';

export interface Macro {
  /** Absent if it is used without brackets. */
  readonly parameters?: readonly string[];
  /** The last parameter takes all the arguments that are left. */
  readonly variadic: boolean;
  readonly body: readonly Token[];
  /** A list of values is shown where it is written. Anything else is shown where it is used. */
  readonly keepsPlaces: boolean;
}

/** Reads what follows `#define`. The places of a library's tokens mean nothing in the user's text. */
export function parseMacro([name, ...rest]: readonly Token[], isLibrary: boolean): Macro {
  if (rest.at(0)?.text !== '(' || rest[0].start !== name.end) {
    const isList = rest.some(({ text }) => text === ',' || text === '{');
    return { variadic: false, body: rest, keepsPlaces: isList && !isLibrary };
  }
  const close = rest.findIndex(({ text }) => text === ')');
  const list = rest.slice(1, Math.max(1, close));
  const parameters = list.filter(({ kind }) => kind === 'name').map(({ text }) => text);
  const variadic = list.at(-1)?.text === '...';
  if (variadic && list.at(-2)?.kind !== 'name') parameters.push(REST);
  return { parameters, variadic, body: rest.slice(close + 1), keepsPlaces: false };
}

/** Where a macro is used. */
interface Use extends Stretch {
  readonly expansion: Expansion;
  readonly borrowsPlace?: boolean;
}

/** Spelt out, since spreading is several times slower and a file may make millions. */
function copy(
  { kind, text }: Token,
  { start, end }: Stretch,
  expansion: Expansion,
  borrowsPlace = false,
): Token {
  return { kind, text, start, end, startsLine: false, expansion, borrowsPlace };
}

function isHidden({ text, expansion }: Token): boolean {
  for (let link = expansion; link; link = link.outer) if (link.name === text) return true;
  return false;
}

function within(name: string, outer: Expansion | undefined, place: Stretch): Expansion {
  const depth = (outer?.depth ?? 0) + 1;
  if (depth > DEEPEST_NESTING) throw tooDeep(place);
  return { name, outer, depth };
}

function tooDeep(place: Stretch): SourceFault {
  return new SourceFault(`Macros are nested more than ${DEEPEST_NESTING} deep.`, place);
}

/** Joins the tokens on both sides of each `##`. An empty argument leaves nothing to join. */
function pasted(parts: readonly (readonly Token[] | '##')[], spend: (tokens: number) => void): Token[] {
  const tokens: Token[] = [];
  let joins = false;
  let leftIsEmpty = true;
  for (const part of parts) {
    if (part === '##') {
      joins = true;
      continue;
    }
    const left = joins && !leftIsEmpty && part.length > 0 ? tokens.at(-1) : undefined;
    const text = left ? left.text + part[0].text : '';
    spend(text.length);
    const joined = left && tokenFrom(text, 0);
    const isJoined = left !== undefined && joined?.text === text;
    if (isJoined) tokens[tokens.length - 1] = { ...left, kind: joined.kind, text };
    for (let at = isJoined ? 1 : 0; at < part.length; at++) tokens.push(part[at]);
    leftIsEmpty = part.length === 0 && (leftIsEmpty || !joins);
    joins = false;
  }
  return tokens;
}

/** Expands the macros of one file, within one budget. Throws SourceFault only at a limit. */
export class MacroExpander {
  readonly defined = new Map<string, Macro>();
  private tokensLeft: number = LIMITS.macroExpansionTokens;

  /** `library` holds the macros of headers that are not at hand. The file's own come first. */
  constructor(private readonly library: ReadonlyMap<string, Macro>) {}

  expand(tokens: readonly Token[], depth = 0): Token[] {
    const expanded: Token[] = [];
    const pending = tokens.toReversed();
    for (let token = pending.pop(); token; token = pending.pop()) {
      const macro = token.kind === 'name' ? this.find(token) : undefined;
      if (!macro || (macro.parameters && pending.at(-1)?.text !== '(')) {
        expanded.push(token);
        continue;
      }
      if (depth > DEEPEST_NESTING) throw tooDeep(token);
      const replacement = this.replace(token, macro, pending, depth);
      for (let at = replacement.length - 1; at >= 0; at--) pending.push(replacement[at]);
    }
    return expanded;
  }

  private find(name: Token): Macro | undefined {
    const macro = this.defined.get(name.text) ?? this.library.get(name.text);
    return macro && !isHidden(name) ? macro : undefined;
  }

  private spend(tokens: number, place: Stretch): void {
    this.tokensLeft -= tokens;
    if (this.tokensLeft >= 0) return;
    throw new SourceFault(`Macros expand past the limit of ${LIMITS.macroExpansionTokens} tokens.`, place);
  }

  /** Takes the macro's arguments from the end of `pending`, which is in reverse. */
  private replace(name: Token, macro: Macro, pending: Token[], depth: number): Token[] {
    const expansion = within(name.text, name.expansion, name);
    const { parameters } = macro;
    const useTo = (end: number): Use => ({
      start: name.start,
      end,
      expansion,
      borrowsPlace: name.borrowsPlace,
    });
    if (!parameters) return this.substitute(macro, [], useTo(name.end), depth);

    const fault = (text: string): Token[] => [{ ...name, kind: 'fault', text, expansion }];
    const call = this.takeArguments(pending, macro.variadic ? parameters.length : Infinity);
    if (!call) return fault(`The bracket after ${quoted(name.text)} is never closed.`);
    const { args, close } = call;
    if (macro.variadic && args.length === parameters.length - 1) args.push([]);
    const given = parameters.length === 0 && args[0].length === 0 ? args.length - 1 : args.length;
    if (given !== parameters.length) {
      return fault(`${quoted(name.text)} takes ${plural(parameters.length, 'argument')}, not ${given}.`);
    }
    return this.substitute(macro, args, useTo(Math.max(name.end, close.end)), depth);
  }

  private takeArguments(pending: Token[], most: number): { args: Token[][]; close: Token } | undefined {
    const args: Token[][] = [[]];
    let open = 1;
    for (let at = pending.length - 2; at >= 0; at--) {
      const token = pending[at];
      this.spend(1, token);
      if (token.text === '(') open++;
      if (token.text === ')' && --open === 0) {
        pending.length = at;
        return { args, close: token };
      }
      if (token.text === ',' && open === 1 && args.length < most) args.push([]);
      else args[args.length - 1].push(token);
    }
    return undefined;
  }

  private substitute(macro: Macro, args: readonly Token[][], use: Use, depth: number): Token[] {
    const { body, parameters = [], keepsPlaces } = macro;
    const { expansion } = use;
    const expandedArgs: Token[][] = [];
    const parts = body.map((token, at): Token[] | '##' => {
      const { kind, text } = token;
      // Searching a long list of parameters is work too.
      this.spend(1 + (kind === 'name' ? parameters.length >> 3 : 0), use);
      if (text === '##') return text;
      const index = kind === 'name' ? parameters.indexOf(text) : -1;
      if (index < 0) {
        return [
          keepsPlaces
            ? copy(token, token, expansion)
            : copy(token, use, expansion, at > 0 || use.borrowsPlace),
        ];
      }
      const isPasted = (at > 0 && body[at - 1].text === '##') || body.at(at + 1)?.text === '##';
      const value = isPasted ? args[index] : (expandedArgs[index] ??= this.expand(args[index], depth + 1));
      this.spend(value.length, use);
      return value.map((part) =>
        copy(part, part, within(expansion.name, part.expansion, use), part.borrowsPlace),
      );
    });
    return pasted(parts, (tokens) => this.spend(tokens, use));
  }
}
