import { rowIndexAt } from '../../kit/listing/lookup';
import type { Listing, Row } from '../../model/listing';
import type { Opcode } from '../../model/opcode';

/** Not a header field, a directive or data. */
export function isCommand({ opcode }: Pick<Row, 'opcode'>): boolean {
  return !opcode.mnemonic.startsWith('.');
}

export function isHeaderField(row: Row): boolean {
  return !isCommand(row) && row.opcode.kind !== 'data';
}

/** The bytes that a reference replays: it is a row that points at both ends of them. */
export function stretchOf({ targets }: Row): readonly [start: number, end: number] | undefined {
  const [start, end] = targets ?? [];
  return start === undefined || end === undefined ? undefined : [start, end];
}

/** The ways in which a listing's rows lead to one another, for following them backwards. */
export class FlowGraph {
  /** By row index: the rows that point at it, references aside. */
  private readonly pointers = new Map<number, number[]>();
  private readonly continuing = new Set<Opcode>();

  constructor(private readonly listing: Listing) {
    const { rows } = listing;
    const labelled = new Set(listing.labels.map(({ offset }) => offset));
    rows.forEach((row, index) => {
      // A decoder follows control flow, so a command without a label was reached from the one above it.
      const next = row.opcode.kind === 'flow' ? rows.at(index + 1) : undefined;
      if (next && isCommand(next) && !labelled.has(next.offset)) this.continuing.add(row.opcode);
      if (!row.targets || (isCommand(row) && stretchOf(row))) return;
      for (const target of row.targets) {
        if (target === undefined) continue;
        const targetRow = rowIndexAt(listing, target);
        const known = this.pointers.get(targetRow);
        if (known) known.push(index);
        else this.pointers.set(targetRow, [index]);
      }
    });
  }

  /** Whether the track goes on below a row, at once or after a call. */
  continuesAfter(row: Row): boolean {
    return isCommand(row) && (row.opcode.kind !== 'flow' || this.continuing.has(row.opcode));
  }

  /** The rows that point into the code which leads to `starts`. The search goes on from those that `follows` accepts. */
  pointersTo(starts: readonly number[], follows: (pointer: Row) => boolean): Row[] {
    const { rows } = this.listing;
    const seen = new Uint8Array(rows.length);
    const found = new Set<number>();
    const pending = [...starts];
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      if (seen[index]) continue;
      seen[index] = 1;
      if (index > 0 && this.continuesAfter(rows[index - 1])) pending.push(index - 1);
      for (const pointer of this.pointers.get(index) ?? []) {
        found.add(pointer);
        if (follows(rows[pointer])) pending.push(pointer);
      }
    }
    return [...found].sort((a, b) => a - b).map((index) => rows[index]);
  }
}
