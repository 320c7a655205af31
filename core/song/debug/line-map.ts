import { lastAtMost } from '../../base/lookup';
import { rowIndexAt } from '../../kit/listing/lookup';
import { type Listing, NEVER, type Row } from '../../model/listing';

/** VS Code knows a place by its line. Lines are counted from 0 here. */
export interface LineMap {
  /** The command that a breakpoint on this line stops at, if there is one. */
  commandAt(line: number): Row | undefined;
  lineOf(offset: number): number;
}

/** A Saturn song's tempo list is part of its header, and runs all the same. */
export function canRun({ opcode, tick }: Row): boolean {
  return tick !== NEVER || (opcode.kind !== 'header' && opcode.kind !== 'data');
}

/** For a binary file, whose rows stand in for lines. */
export function rowLines(listing: Listing): LineMap {
  return {
    commandAt(line) {
      const row = listing.rows.at(line);
      return row && canRun(row) ? row : undefined;
    },
    lineOf: (offset) => Math.max(0, rowIndexAt(listing, offset)),
  };
}

/** For assembly text, given where the bytes of each line start. */
export function textLines(listing: Listing, lineOffsets: readonly (number | undefined)[]): LineMap {
  const lines = lineOffsets.flatMap((offset, line) => (offset === undefined ? [] : { line, offset }));
  // Of those with one offset, the labels come first.
  const byOffset = lines.toSorted((a, b) => a.offset - b.offset);
  const indexAt = (offset: number): number => lastAtMost(byOffset, offset, (each) => each.offset);
  return {
    commandAt(line) {
      const start = lines.at(lastAtMost(lines, line - 1, (each) => each.line) + 1)?.offset;
      if (start === undefined) return undefined;
      const end = byOffset.at(indexAt(start) + 1)?.offset ?? Infinity;
      const rows = listing.rows
        .slice(rowIndexAt(listing, start), rowIndexAt(listing, end - 1) + 1)
        .filter(canRun);
      // A long time is stored as waits of its own in front of a command. They run on an earlier tick.
      return rows.find(({ opcode }) => opcode.kind !== 'wait') ?? rows.at(0);
    },
    lineOf: (offset) => byOffset.at(Math.max(0, indexAt(offset)))?.line ?? 0,
  };
}
