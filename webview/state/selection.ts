import { batch, computed, signal } from '@preact/signals';
import * as v from 'valibot';
import { clamp } from '../../core/base/numbers';
import { rowIndexAt } from '../../core/kit/listing/lookup';
import { hasTrack } from '../../core/model/engine';
import type { Listing, Row } from '../../core/model/listing';
import { counterpartFinder } from '../../core/song/reading/counterpart';
import type { ByteRange } from '../../core/song/reading/search';
import { saved } from './saved';
import { shown } from './song';
import { chooseTrack, chosenTrack, firstTrackOf, selectedTrack, trackFilter } from './tracks';

/** The one selection of all panes: the bytes from `anchor` to `cursor`, both included and either way round. */
const ends = saved('selection', v.optional(v.object({ anchor: v.number(), cursor: v.number() })), undefined);

export interface Selection {
  readonly anchor: number;
  readonly cursor: number;
  readonly start: number;
  /** Not included. */
  readonly end: number;
  readonly firstRow: number;
  readonly lastRow: number;
  readonly cursorRow: number;
}

export const selection = computed((): Selection | undefined => {
  if (!ends.value || !shown.value?.song.bytes.length) return undefined;
  const { listing, song } = shown.value;
  const anchor = clamp(ends.value.anchor, 0, song.bytes.length - 1);
  const cursor = clamp(ends.value.cursor, 0, song.bytes.length - 1);
  const [start, last] = anchor < cursor ? [anchor, cursor] : [cursor, anchor];
  const [firstRow, lastRow, cursorRow] = [start, last, cursor].map((offset) => rowIndexAt(listing, offset));
  return { anchor, cursor, start, end: last + 1, firstRow, lastRow, cursorRow };
});

export const cursorRow = computed(
  (): Row | undefined => selection.value && shown.value?.listing.rows[selection.value.cursorRow],
);

export function passesFilter(row: Row): boolean {
  return trackFilter.value === undefined || hasTrack(row.tracks, trackFilter.value);
}

/** The indexes of the selected rows that the filter shows. */
export function selectedRows(): number[] {
  const rows = shown.value?.listing.rows ?? [];
  const { firstRow = 0, lastRow = -1 } = selection.value ?? {};
  const indexes = Array.from({ length: lastRow - firstRow + 1 }, (_, index) => firstRow + index);
  return indexes.filter((index) => passesFilter(rows[index]));
}

/** Asks the panes to scroll to an offset. A new object each time, so that asking twice scrolls twice. */
export const revealed = signal<
  { offset: number; place: 'nearest' | 'centre' | 'ahead' | 'top'; isOpening?: true } | undefined
>(undefined);

export function selectBytes(anchor: number, cursor: number, place: 'nearest' | 'centre' = 'nearest'): void {
  batch(() => {
    ends.value = { anchor, cursor };
    revealed.value = { offset: cursor, place };
    const tracks = cursorRow.value?.tracks ?? 0;
    if (tracks !== 0 && !hasTrack(tracks, selectedTrack.value ?? 0)) chosenTrack.value = firstTrackOf(tracks);
  });
}

/** Selects whole rows: this one, or with `extend` all from the anchor's row to it. */
export function selectRow(index: number, extend = false): void {
  const rows = shown.value?.listing.rows ?? [];
  const current = selection.value;
  const lastByte = (row: Row): number => row.offset + row.size - 1;
  const from =
    extend && current ? (current.anchor > current.cursor ? current.lastRow : current.firstRow) : index;
  if (index > from) selectBytes(rows[from].offset, lastByte(rows[index]));
  else selectBytes(lastByte(rows[from]), rows[index].offset);
}

/** Selects bytes from elsewhere in the file and brings them into view, lifting a filter that hides them. */
export function showBytes({ offset, size }: ByteRange): void {
  batch(() => {
    selectBytes(offset + Math.max(1, size) - 1, offset, 'centre');
    if (cursorRow.value && !passesFilter(cursorRow.value)) trackFilter.value = undefined;
  });
}

export function showRowAt(offset: number): void {
  const listing = shown.value?.listing;
  if (listing?.rows.length) showBytes(listing.rows[rowIndexAt(listing, offset)]);
}

/** Shows the selection, or else the song's first command. */
export function revealOpening(): void {
  const cursor = selection.value?.cursor;
  const offset = cursor ?? shown.value?.listing.start ?? 0;
  revealed.value = { offset, place: cursor === undefined ? 'top' : 'centre', isOpening: true };
}

/** Goes to the first command that a track runs. */
export function showTrack(track: number): void {
  const rows =
    shown.value?.listing.rows.filter((row) => hasTrack(row.tracks, track) && row.opcode.kind !== 'header') ??
    [];
  const own = rows.find((row) => row.tracks === 2 ** track) ?? rows.at(0);
  chooseTrack(track);
  if (own) jumpTo(own.offset);
}

/** Keeps a selection on its commands, once an edit from elsewhere has moved them. */
export function carrySelection({ anchor, cursor }: Selection, before: Listing): void {
  const after = shown.value?.listing;
  if (!after?.rows.length) return;
  const counterpartOf = counterpartFinder(before, after);
  const carried = (offset: number): number => {
    const index = rowIndexAt(before, offset);
    const [old, row] = [before.rows[index], after.rows[counterpartOf(index)]];
    const isLastByte = offset === old.offset + old.size - 1 && offset === Math.max(anchor, cursor);
    return row.offset + (isLastByte ? row.size - 1 : Math.min(offset - old.offset, row.size - 1));
  };
  ends.value = { anchor: carried(anchor), cursor: carried(cursor) };
}

export function clearSelection(): void {
  ends.value = undefined;
  trail.value = [];
}

/** The offsets that links were followed from. */
export const trail = signal<readonly number[]>([]);

export function jumpTo(target: number, from = selection.value?.cursor): void {
  if (from !== undefined) trail.value = [...trail.value, from];
  showRowAt(target);
}

export function jumpBack(): void {
  const offset = trail.value.at(-1);
  if (offset === undefined) return;
  trail.value = trail.value.slice(0, -1);
  showRowAt(offset);
}
