import { hex, hexBytes } from '../../core/base/numbers';
import { RowDescriber } from '../../core/kit/listing/describe';
import { NEVER } from '../../core/model/listing';
import type { Song } from '../../core/model/song';
import { analyse, type Analysis } from '../../core/song/analysis/analyse';
import { musicalTime } from '../../core/kit/sequencing/time';
import { markFailed } from '../errors';
import { listingWithNames } from '../names';
import { openSong, refusalOf, type SongOptions, subjectOf } from '../songs';
import { columns, print, tellDiagnostics } from '../terminal';

/** Further bytes of a row go on lines of their own. */
const BYTES_PER_LINE = 8;
const WIDEST_COLUMN = 30;

function listingLines(song: Song, { listing, performance }: Analysis): string[] {
  const describer = new RowDescriber(song.format, song, listing);
  const digits = Math.max(4, hex(song.bytes.length).length);
  const table: string[][] = [];
  /** By line of the table. */
  const labelsBefore = new Map<number, string[]>();
  let nextLabel = 0;
  const takeLabels = (offset: number): void => {
    const names: string[] = [];
    while (listing.labels.at(nextLabel)?.offset === offset)
      names.push(`${listing.labels[nextLabel++].name}:`);
    if (names.length > 0) labelsBefore.set(table.length, ['', ...names]);
  };

  for (const row of listing.rows) {
    takeLabels(row.offset);
    const end = row.offset + row.size;
    const time = row.tick === NEVER ? '' : musicalTime(performance.meter, row.tick);
    for (let at = row.offset; at < end; at += BYTES_PER_LINE) {
      const bytes = hexBytes(song.bytes.subarray(at, Math.min(end, at + BYTES_PER_LINE)));
      const isFirst = at === row.offset;
      const words = isFirst ? [describer.statement(row), describer.meaning(row)] : [];
      table.push([hex(at, digits), isFirst ? time : '', bytes, ...words]);
    }
  }
  takeLabels(song.bytes.length);
  const lines = columns(table, WIDEST_COLUMN).flatMap((line, index) => [
    ...(labelsBefore.get(index) ?? []),
    line,
  ]);
  return [...lines, ...(labelsBefore.get(table.length) ?? [])];
}

export async function list(path: string, options: SongOptions): Promise<void> {
  const { file, entry, song } = await openSong(path, options);
  const analysis = analyse(song, {}, await listingWithNames(file, entry, song));
  print(listingLines(song, analysis));
  tellDiagnostics(path, file.archive.diagnostics);
  tellDiagnostics(subjectOf(file, entry), analysis.listing.diagnostics);
  if (refusalOf(file) !== undefined) markFailed();
}
