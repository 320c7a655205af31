import { labelBefore, rowIndexAt } from '../../kit/listing/lookup';
import { InputError } from '../../model/diagnostic';
import { FIT, type Format } from '../../model/format';
import type { Listing, Row } from '../../model/listing';
import type { Statement } from '../../model/program';
import { rowName } from './changes';
import { isCommand, isHeaderField } from './flow-graph';
import type { Built } from './program';

const IRREGULAR =
  'This file is damaged, irregular or too long, so its sizes and pointers cannot be put right';

/** Where no pointer can follow, nothing may move. */
export function checkRawEdit(
  listing: Listing,
  bytes: Uint8Array,
  edited: readonly Statement[],
  built: Built,
): void {
  const hasMoved = ({ row }: Statement, index: number): boolean =>
    row !== undefined && built.offsets[index] !== listing.rows[row].offset;
  if (built.bytes.length !== bytes.length || built.statements.some(hasMoved)) {
    throw new InputError(`${IRREGULAR}. Only an edit that keeps the size can be made.`);
  }
  if (edited.some((each) => each.type === 'command' && each.args.some(({ label }) => label !== undefined))) {
    throw new InputError(`${IRREGULAR}. Give the number to store instead of a label.`);
  }
}

/** A pointer into the middle of a row counts from the row's label, so the row must stay there, whole. */
export function checkInnerTargets(listing: Listing, { statements, offsets }: Built): void {
  let labels: Map<string, number> | undefined;
  for (const { type, row: source } of statements) {
    if (type !== 'command' || source === undefined) continue;
    const pointer = listing.rows[source];
    if (!pointer.targets) continue;
    for (const target of pointer.targets) {
      const label = target === undefined ? undefined : labelBefore(listing, target);
      if (target === undefined || !label || label.offset === target) continue;
      labels ??= new Map(
        statements.flatMap((each, index) => (each.type === 'label' ? [[each.name, index]] : [])),
      );
      let index = labels.get(label.name);
      if (index === undefined) continue;
      while (index < statements.length && offsets[index + 1] === offsets[index]) index++;
      const row = rowIndexAt(listing, target);
      const entered = listing.rows[row];
      if (entered.offset !== label.offset || statements.at(index)?.row === row) continue;
      throw new InputError(
        `The ${rowName(pointer)} points into the middle of the ${rowName(entered)}, and could not follow. ` +
          'Change that pointer first, or overwrite the bytes.',
      );
    }
  }
}

export function holdsCommand(statements: readonly Statement[]): boolean {
  return statements.some((each) => each.type === 'command' && isCommand(each));
}

/** `row` is the one that the statements would take the place of, or go in front of. */
export function checkOutsideHeader(row: Row, added: readonly Statement[]): void {
  if (isHeaderField(row) && holdsCommand(added)) {
    throw new InputError('A command cannot go in the header. Put it among the commands below.');
  }
}

export function checkHeader(format: Format, before: Uint8Array, after: Uint8Array): void {
  if (format.detect(after) === FIT.none && format.detect(before) !== FIT.none) {
    throw new InputError(`The file would no longer be recognised as ${format.name}.`);
  }
}
