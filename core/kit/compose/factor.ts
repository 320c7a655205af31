import type { Opcode } from '../../model/opcode';
import type { CommandStatement, Statement } from '../../model/program';
import { writeCommand } from '../listing/commands';
import { findRepeats, type Repeat } from './repeats';
import { label } from './spelling';

/** Taking some repeats leaves the ends of others, which a further search finds. */
const SEARCHES = 3;

type SizeOf = (command: CommandStatement) => number;

const storedSize: SizeOf = ({ opcode, args }) =>
  writeCommand(
    opcode,
    args.map(({ value }) => value),
  ).length;

export const isDirective = ({ mnemonic }: Opcode): boolean => mnemonic.startsWith('.');

/** A command that means the same wherever it stands. A directive, such as the Saturn's tempo, is not played in place. */
function isMovable(statement: Statement): statement is CommandStatement {
  if (statement.type === 'label') return false;
  const { opcode, args } = statement;
  return opcode.kind !== 'flow' && !isDirective(opcode) && args.every((each) => each.label === undefined);
}

/** Numbers statements, so that equal commands get equal numbers and all else gets a number of its own. */
function tokenise(
  statements: readonly Statement[],
  sizeOf: SizeOf,
  kept: ReadonlySet<Statement>,
): { tokens: Int32Array; sizes: number[] } {
  const known = new Map<Opcode, Map<string, number>>();
  const sizes: number[] = [];
  const tokens = new Int32Array(statements.length + 1);
  statements.forEach((statement, index) => {
    if (!isMovable(statement) || kept.has(statement)) {
      tokens[index] = sizes.push(0) - 1;
      return;
    }
    const forms = known.get(statement.opcode) ?? new Map<string, number>();
    const operands = statement.args.map(({ value }) => value).join();
    tokens[index] = forms.get(operands) ?? sizes.push(sizeOf(statement)) - 1;
    known.set(statement.opcode, forms.set(operands, tokens[index]));
  });
  tokens[statements.length] = sizes.push(0) - 1;
  return { tokens, sizes };
}

/** Puts what `replace` gives in the place of each run. */
function replaceRuns(
  statements: readonly Statement[],
  repeats: readonly Repeat[],
  replace: (repeat: Repeat, start: number) => readonly Statement[],
): Statement[] {
  const byStart = new Map(
    repeats.flatMap((repeat) => repeat.starts.map((start) => [start, repeat] as const)),
  );
  const result: Statement[] = [];
  for (let at = 0; at < statements.length;) {
    const repeat = byStart.get(at);
    if (repeat) result.push(...replace(repeat, at));
    else result.push(statements[at]);
    at += repeat?.length ?? 1;
  }
  return result;
}

export interface Subroutines {
  call(name: string): CommandStatement;
  readonly return: CommandStatement;
  /** How many there may be. */
  readonly most?: number;
}

/**
 * Moves repeated passages into subroutines, which follow the statements in the order of their first use. They call
 * no others, so they take one place on the stack, and none holds a label or a command of the flow.
 */
export function withSubroutines(statements: readonly Statement[], subroutines: Subroutines): Statement[] {
  const callSize = storedSize(subroutines.call(''));
  const returnSize = storedSize(subroutines.return);
  const bodies = new Map<string | undefined, Statement[]>();
  let main = statements;
  for (let search = 0; search < SEARCHES; search++) {
    const source = main;
    const repeats = findRepeats({
      ...tokenise(source, storedSize, new Set()),
      // A passage that opens with a note reads as a phrase.
      canStart: (at) => source[at].type === 'command' && source[at].opcode.kind !== 'wait',
      saving: (bytes, uses) => uses * (bytes - callSize) - bytes - returnSize,
    }).slice(0, (subroutines.most ?? Infinity) - bodies.size);
    if (repeats.length === 0) break;
    main = replaceRuns(source, repeats, ({ starts, length }, start) => {
      const name = `Phrase${search}_${starts[0]}`;
      if (start === starts[0]) bodies.set(name, [label(name), ...source.slice(start, start + length)]);
      return [subroutines.call(name)];
    });
  }
  const used = new Set(
    main.flatMap((each) => (each.type === 'command' ? each.args.map((arg) => arg.label) : [])),
  );
  const bodyOf = (name: string | undefined): Statement[] =>
    bodies.get(name)?.concat(subroutines.return) ?? [];
  return main.concat([...used].flatMap(bodyOf));
}

export interface References {
  refer(start: string, end: string): CommandStatement;
  /** With whatever the dialect adds to it. */
  readonly sizeOf: SizeOf;
  /** Bytes from the first statement, beyond which a passage cannot be referred to. */
  readonly reach: number;
}

/** Keeps the first of each repeated passage in its place, and replaces the others with references to it. */
export function withReferences(statements: readonly Statement[], references: References): Statement[] {
  const referenceSize = references.sizeOf(references.refer('', ''));
  const originals = new Set<Statement>();
  let main = [...statements];
  for (let search = 0; search < SEARCHES; search++) {
    const source = main;
    let offset = 0;
    const beyond = source.findIndex(
      (each) => (offset += each.type === 'command' ? references.sizeOf(each) : 0) > references.reach,
    );
    const repeats = findRepeats({
      ...tokenise(source, references.sizeOf, originals),
      canStart: () => true,
      saving: (bytes, uses) => (uses - 1) * (bytes - referenceSize),
    }).filter(({ starts }) => beyond < 0 || starts[0] < beyond);
    if (repeats.length === 0) break;
    main = replaceRuns(source, repeats, ({ starts, length }, start) => {
      const name = `Phrase${search}_${starts[0]}`;
      if (start !== starts[0]) return [references.refer(name, `${name}End`)];
      const original = source.slice(start, start + length);
      for (const statement of original) originals.add(statement);
      return [label(name), ...original, label(`${name}End`)];
    });
  }
  return main;
}
