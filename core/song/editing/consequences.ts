import { hexOffset, plural } from '../../base/numbers';
import { DATA } from '../../kit/listing/commands';
import { rowIndexAt } from '../../kit/listing/lookup';
import type { Diagnostic } from '../../model/diagnostic';
import type { Listing, Row } from '../../model/listing';
import { rowName } from './changes';
import { isCommand } from './flow-graph';
import type { Built } from './program';

/** Offsets in a message move with an edit, so they do not make it a new one. */
function kindOf({ message }: Diagnostic): string {
  return message.replace(/0x[\dA-F]+/g, '');
}

/** The first error that an edit has brought. */
function newError(before: Listing, after: Listing): Diagnostic | undefined {
  const errorsOf = ({ diagnostics }: Listing): Diagnostic[] =>
    diagnostics.filter(({ severity }) => severity === 'error');
  const known = new Map<string, number>();
  for (const each of errorsOf(before)) known.set(kindOf(each), (known.get(kindOf(each)) ?? 0) + 1);
  return errorsOf(after).find((each) => {
    const left = known.get(kindOf(each)) ?? 0;
    known.set(kindOf(each), left - 1);
    return left <= 0;
  });
}

export function errorNotice(before: Listing, after: Listing): string | undefined {
  const error = newError(before, after);
  return error && `There is now an error at ${hexOffset(error.offset)}: ${error.message}`;
}

/** Says so if commands have become data, whose pointers later edits cannot put right. */
export function unreachedNotice(
  { statements, offsets }: Built,
  before: Listing,
  after: Listing,
): string | undefined {
  let count = 0;
  let first = 0;
  statements.forEach((statement, index) => {
    if (statement.type !== 'command' || offsets[index + 1] === offsets[index]) return;
    if (statement.row !== undefined && !isCommand(before.rows[statement.row])) return;
    if (after.rows[rowIndexAt(after, offsets[index])].opcode !== DATA || !isCommand(statement)) return;
    if (count++ === 0) first = offsets[index];
  });
  if (count === 0) return undefined;
  return `No track reaches ${plural(count, 'command')} from ${hexOffset(first)} on, so the bytes are kept as data.`;
}

/** Says so if data has become commands, and warns of a pointer among them, which may be stale. */
export function revivedNotice(
  { statements, offsets }: Built,
  before: Listing,
  after: Listing,
): string | undefined {
  const wasData = new Uint8Array(offsets[statements.length]);
  statements.forEach(({ row }, index) => {
    if (row === undefined || before.rows[row].opcode !== DATA) return;
    for (let at = offsets[index]; at < offsets[index + 1]; at++) wasData[at] = 1;
  });
  const coversData = ({ offset, size }: Row): boolean => {
    for (let at = offset; at < offset + size; at++) if (wasData[at]) return true;
    return false;
  };
  const revived = after.rows.filter((row) => coversData(row) && isCommand(row));
  if (revived.length === 0) return undefined;
  const reached = `A track now reaches ${plural(revived.length, 'command')} from ${hexOffset(revived[0].offset)} on, in bytes that were data.`;
  const pointer = revived.find(({ targets }) => targets);
  if (!pointer) return reached;
  return `${reached} The ${rowName(pointer)} was data, whose pointers do not follow edits. Check where it leads.`;
}
