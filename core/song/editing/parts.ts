import { operandsOf } from '../../kit/listing/commands';
import type { Listing } from '../../model/listing';
import type { CommandStatement, Statement } from '../../model/program';
import type { Program } from './program';

type Owners = Program['owners'];

/** The row itself, or the first of its parts that stand directly above it. */
export function firstPart(owners: Owners, row: number): number {
  let first = row;
  while (owners.get(first - 1) === row) first--;
  return first;
}

/** The rows with all their own parts and without those of other commands. Parts that are chosen alone stay chosen. */
export function wholeCommands(owners: Owners, rows: readonly number[]): readonly number[] {
  const commands = new Set(rows.filter((row) => !owners.has(row)));
  if (commands.size === 0) return rows;
  return [...commands, ...[...owners].flatMap(([part, owner]) => (commands.has(owner) ? part : []))];
}

/** Where a command was retyped, gives its parts the new values of the operands that they repeat, such as its key. */
export function withPartsFollowing(
  edited: Statement[],
  { owners }: Program,
  listing: Listing,
  rows: readonly number[],
): Statement[] {
  const written = edited.filter(({ line }) => line !== undefined);
  const [retyped] = written;
  if (rows.length !== 1 || written.length !== 1 || retyped.type !== 'command') return edited;
  if (retyped.opcode.mnemonic !== listing.rows[rows[0]].opcode.mnemonic) return edited;
  const { values } = listing.rows[rows[0]];
  const names = operandsOf(retyped.opcode).map(({ name }) => name);
  const following = (part: CommandStatement): CommandStatement => {
    const args = part.args.map((argument, index) => {
      const repeated = names.indexOf(operandsOf(part.opcode)[index].name);
      return repeated >= 0 && argument.value === values[repeated] ? retyped.args[repeated] : argument;
    });
    return { ...part, args };
  };
  return edited.map((each) =>
    each.type === 'command' && each.row !== undefined && owners.get(each.row) === rows[0]
      ? following(each)
      : each,
  );
}
