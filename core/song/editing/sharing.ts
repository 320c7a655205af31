import { lastAtMost } from '../../base/lookup';
import { hexOffset } from '../../base/numbers';
import { hasTrack } from '../../model/engine';
import type { Format } from '../../model/format';
import type { Listing, Row } from '../../model/listing';
import { FlowGraph, isCommand, stretchOf } from './flow-graph';

const MOST_NAMED = 5;

/** "a, b and c", or "a, b, c, d, e and 7 more". */
function enumeration(names: readonly string[]): string {
  const named =
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), `${names.length - MOST_NAMED} more`] : names;
  return named.length < 2
    ? named.join('')
    : `${named.slice(0, -1).join(', ')} and ${named[named.length - 1]}`;
}

function commandsAt(rows: readonly Row[], offsetOf: (row: Row) => number): string {
  const mnemonics = [...new Set(rows.map(({ opcode }) => `"${opcode.mnemonic}"`))];
  return `the ${enumeration(mnemonics)} at ${enumeration(rows.map((row) => hexOffset(offsetOf(row))))}`;
}

function sharingTracks({ tracks }: Listing, rows: readonly Row[]): string[] {
  const mask = rows.reduce((all, { tracks: own }) => ((own & (own - 1)) === 0 ? all : all | own), 0);
  return tracks.filter(({ index }) => hasTrack(mask, index)).map(({ name }) => name);
}

function replayingReferences(listing: Listing, rows: readonly Row[]): Row[] {
  return listing.rows.filter((reference) => {
    const stretch = reference.targets && isCommand(reference) ? stretchOf(reference) : undefined;
    if (!stretch) return false;
    const last = lastAtMost(rows, stretch[1] - 1, ({ offset }) => offset);
    return last >= 0 && rows[last].offset >= stretch[0];
  });
}

/** Calls that lead to the rows, where several lead to the same passage. */
function sharingCalls(graph: FlowGraph, indexes: readonly number[]): Row[] {
  const isCall = (row: Row): boolean => graph.continuesAfter(row);
  const calls = graph.pointersTo(indexes, (row) => !isCall(row)).filter(isCall);
  if (indexes.length === 1) return calls.length > 1 ? calls : [];
  const targetOf = ({ targets = [] }: Row): number | undefined =>
    targets.find((target) => target !== undefined);
  const counts = new Map<number | undefined, number>();
  for (const call of calls) counts.set(targetOf(call), (counts.get(targetOf(call)) ?? 0) + 1);
  return calls.filter((call) => counts.get(targetOf(call)) !== 1);
}

/** The numbers of the songs whose pointers in the header lead to the rows, if several do. */
function sharingSongs(listing: Listing, graph: FlowGraph, indexes: readonly number[]): string[] {
  const pointers = new Set(graph.pointersTo(indexes, isCommand).filter((row) => !isCommand(row)));
  // The table of songs comes after any other pointer in a header.
  const opcode = [...pointers].at(-1)?.opcode;
  const table = listing.rows.filter((row) => row.opcode === opcode);
  const songs = table.flatMap((row, song) => (pointers.has(row) ? String(song) : []));
  return songs.length > 1 ? songs : [];
}

/** Says who else uses some rows, given in order, if anyone does. `offsetOf` gives a row's place after the edit. */
export function sharingNotice(
  format: Format,
  bytes: Uint8Array,
  listing: Listing,
  edited: readonly number[],
  offsetOf = (row: Row): number => row.offset,
): string | undefined {
  const indexes = edited.filter((index) => isCommand(listing.rows[index]));
  if (indexes.length === 0) return undefined;
  const rows = indexes.map((index) => listing.rows[index]);
  const graph = new FlowGraph(listing);
  const tracks = sharingTracks(listing, rows);
  const calls = sharingCalls(graph, indexes);
  const references = replayingReferences(listing, rows);
  const songs = (format.entries?.(bytes).length ?? 1) > 1 ? sharingSongs(listing, graph, indexes) : [];
  const users = [
    songs.length > 0 && `songs ${enumeration(songs)}`,
    tracks.length > 0 && enumeration(tracks),
    calls.length > 0 && commandsAt(calls, offsetOf),
    references.length > 0 && commandsAt(references, offsetOf),
  ].filter((user) => user !== false);
  return users.length > 0 ? `These bytes are shared. The change reaches ${users.join('; ')}.` : undefined;
}
