import { hexOffset } from '../../base/numbers';
import { DATA } from '../../kit/listing/commands';
import { rowIndexAt } from '../../kit/listing/lookup';
import { InputError } from '../../model/diagnostic';
import type { Format } from '../../model/format';
import type { Label, Listing, Row } from '../../model/listing';
import type { Report, Statement } from '../../model/program';
import type { Song } from '../../model/song';
import { patchedListing } from '../reading/patched-listing';
import type { ByteRange } from '../reading/search';
import { deleted, inserted, replaced, rowName, transposed } from './changes';
import { errorNotice, revivedNotice, unreachedNotice } from './consequences';
import type { Edit } from './edit';
import { type EditText, readEditText } from './edit-text';
import { isHeaderField } from './flow-graph';
import { checkHeader, checkInnerTargets, checkOutsideHeader, checkRawEdit, holdsCommand } from './guards';
import { editedInPlace } from './in-place';
import { firstPart, wholeCommands, withPartsFollowing } from './parts';
import { type Built, type Program, programOf } from './program';
import { checkCut, movedLabels, reassignedLabels, relabellingNotice } from './relabelling';
import { sharingNotice } from './sharing';

export interface EditResult {
  readonly bytes: Uint8Array;
  /** The new bytes as decoded, which `analyse` need not do again. */
  readonly listing: Listing;
  /** Where the labels of the old listing have moved to. */
  readonly labels: readonly Label[];
  /** In the old bytes: what the edit was made to. */
  readonly origin: ByteRange;
  /** In the new bytes: what was written, or with size 0 where something was removed. */
  readonly selection: ByteRange;
  /** What the user should know about an edit that was made. */
  readonly notice?: string;
}

type Overwrite = Extract<Edit, { type: 'overwrite' }>;
type Insertion = Extract<Edit, { type: 'insert' }>;
type RowEdit = Exclude<Edit, Overwrite>;

function indexesFrom(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function noticeOf(...sentences: (string | undefined)[]): string | undefined {
  return sentences.filter(Boolean).join(' ') || undefined;
}

function overwrite(
  format: Format,
  song: Song,
  listing: Listing,
  { offset, bytes: typed }: Overwrite,
): EditResult {
  const end = offset + typed.length;
  if (typed.length === 0) throw new InputError('There are no bytes to write.');
  if (end > song.bytes.length) {
    const size = hexOffset(song.bytes.length);
    throw new InputError(`The bytes would run past the end at ${size}. To add bytes, insert a ".byte" line.`);
  }
  const bytes = new Uint8Array(song.bytes);
  bytes.set(typed, offset);
  const rows = indexesFrom(rowIndexAt(listing, offset), rowIndexAt(listing, end - 1));
  const after = patchedListing(format, listing, song.bytes, bytes) ?? format.decode(bytes, song.entry);
  const notice = noticeOf(
    sharingNotice(format, song.bytes, listing, rows),
    errorNotice(listing, after),
    relabellingNotice(reassignedLabels(listing.labels, after)),
  );
  const selection = { offset, size: typed.length };
  return { bytes, listing: after, labels: listing.labels, origin: selection, selection, notice };
}

/** The rows that an edit names, in order. */
function rowsOf(edit: RowEdit, listing: Listing): number[] {
  const named =
    edit.type === 'replace' ? [edit.first, edit.last] : edit.type === 'insert' ? [edit.row] : edit.rows;
  const rows = [...new Set(named)].sort((a, b) => a - b);
  if (rows.length === 0) throw new InputError('Nothing is selected.');
  const last = rows[rows.length - 1];
  if (last >= listing.rows.length) throw new InputError('The selection is no longer in the file.');
  return edit.type === 'replace' ? indexesFrom(rows[0], last) : rows;
}

/** A command after the last field of a header is the first command, so it goes below the labels there. */
function insertionPlace(
  { rows }: Listing,
  { row, side }: Insertion,
  added: readonly Statement[],
): Pick<Insertion, 'row' | 'side'> {
  if (!isHeaderField(rows[row]) || !holdsCommand(added)) return { row, side };
  const following = rows.at(side === 'before' ? row : row + 1);
  if (!following) return { row, side };
  checkOutsideHeader(following, added);
  return { row: row + 1, side: 'before' };
}

function editedStatements(
  program: Program,
  listing: Listing,
  edit: RowEdit,
  rows: readonly number[],
  added: readonly Statement[],
): Statement[] {
  const { owners } = program;
  switch (edit.type) {
    case 'replace':
      checkOutsideHeader(listing.rows[rows[0]], added);
      return withPartsFollowing(replaced(program, listing, rows, added), program, listing, rows);
    case 'insert': {
      const { row, side } = insertionPlace(listing, edit, added);
      return inserted(program, side === 'before' ? firstPart(owners, row) : row, side, added);
    }
    case 'delete':
      return deleted(program, listing, wholeCommands(owners, rows));
    case 'transpose':
      return transposed(program, listing, wholeCommands(owners, rows), edit.semitones);
  }
}

/** Gives where a row with a pointer has moved to. */
function offsetsAfter(listing: Listing, { statements, offsets }: Built): (row: Row) => number {
  const moved = new Map<Row, number>();
  statements.forEach(({ row }, index) => {
    if (row !== undefined && listing.rows[row].targets) moved.set(listing.rows[row], offsets[index]);
  });
  return (row) => moved.get(row) ?? row.offset;
}

function refuser(listing: Listing, text: EditText | undefined): Report {
  return ({ line, row }, message) => {
    if (text && line !== undefined) throw new InputError(text.about(line, message));
    throw new InputError(
      row === undefined ? message : `This would break the ${rowName(listing.rows[row])}. ${message}`,
    );
  };
}

function rangeOf(
  { statements, offsets }: Built,
  isInside: (statement: Statement) => boolean,
): ByteRange | undefined {
  const isStored = (statement: Statement): boolean => statement.type === 'command' && isInside(statement);
  const first = statements.findIndex(isStored);
  if (first < 0) return undefined;
  return { offset: offsets[first], size: offsets[statements.findLastIndex(isStored) + 1] - offsets[first] };
}

function selectionAfter(edit: RowEdit, rows: readonly number[], built: Built): ByteRange {
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const written = rangeOf(built, ({ row = -1, line }) =>
    edit.type === 'transpose' ? row >= first && row <= last : line !== undefined,
  );
  if (written) return written;
  const following = rangeOf(built, ({ row = -1 }) => row >= first);
  return { offset: Math.max(0, Math.min(following?.offset ?? Infinity, built.bytes.length - 1)), size: 0 };
}

function spanOf(listing: Listing, rows: readonly number[]): ByteRange {
  const [{ offset }, last] = [listing.rows[rows[0]], listing.rows[rows[rows.length - 1]]];
  return { offset, size: last.offset + last.size - offset };
}

/** The quick way, if the edit allows it. */
function applyInPlace(
  format: Format,
  song: Song,
  listing: Listing,
  edit: RowEdit,
  rows: readonly number[],
  text: EditText | undefined,
): EditResult | undefined {
  // Replacing several rows moves the labels between them.
  if (edit.type !== 'transpose' && (edit.type !== 'replace' || rows.length > 1)) return undefined;
  if (rows.some((row) => isHeaderField(listing.rows[row]))) return undefined;
  const edited = editedInPlace(format, song.bytes, listing, rows, (lines) =>
    edit.type === 'transpose'
      ? transposed(lines, listing, rows, edit.semitones)
      : replaced(lines, listing, rows, text?.statements ?? []),
  );
  if (!edited) return undefined;
  const notice = noticeOf(text?.warnings.at(0), sharingNotice(format, song.bytes, listing, rows));
  const selection = spanOf(listing, rows);
  return { ...edited, labels: listing.labels, origin: selection, selection, notice };
}

/** Does ahead of time the half of an edit's work that does not depend on the edit. */
export function prepareForEdits(song: Song, listing: Listing): void {
  programOf(song.format, listing, song.bytes);
}

/** The song's file after an edit. `listing` is as decoded. Throws InputError, with the reason, if the edit cannot be made. */
export function applyEdit(song: Song, listing: Listing, edit: Edit): EditResult {
  const { format } = song;
  if (edit.type === 'overwrite') return overwrite(format, song, listing, edit);

  const rows = rowsOf(edit, listing);
  const text = 'text' in edit ? readEditText(format, listing, edit.text, rows[0]) : undefined;
  const quick = applyInPlace(format, song, listing, edit, rows, text);
  if (quick) return quick;

  const program = programOf(format, listing, song.bytes);
  const statements = editedStatements(program, listing, edit, rows, text?.statements ?? []);
  const built = program.build(statements, refuser(listing, text));
  const { bytes } = built;
  if (program.isRaw) checkRawEdit(listing, song.bytes, statements, built);
  checkInnerTargets(listing, built);
  checkHeader(format, song.bytes, bytes);

  const after = format.decode(bytes, song.entry);
  const labels = movedLabels(built);
  const reassigned = reassignedLabels(labels, after);
  if (edit.type === 'delete')
    checkCut(
      listing,
      rows.map((row) => listing.rows[row]),
      reassigned,
    );
  const selection = selectionAfter(edit, rows, built);
  const isUnheard =
    edit.type === 'insert' && after.rows.at(rowIndexAt(after, selection.offset))?.opcode === DATA;
  const notice = noticeOf(
    text?.warnings.at(0),
    isUnheard ? undefined : sharingNotice(format, song.bytes, listing, rows, offsetsAfter(listing, built)),
    errorNotice(listing, after),
    unreachedNotice(built, listing, after),
    revivedNotice(built, listing, after),
    relabellingNotice(reassigned),
  );
  return { bytes, listing: after, labels, origin: spanOf(listing, rows), selection, notice };
}
