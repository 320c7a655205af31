import { opcodeByteRange, spansOf } from '../../kit/listing/commands';
import type { RowDescriber } from '../../kit/listing/describe';
import { rowIndexAt } from '../../kit/listing/lookup';
import type { Row } from '../../model/listing';

export interface ByteRange {
  readonly offset: number;
  readonly size: number;
}

/** Bytes as people type them: "C1 64", "c164", "0xC1, 0x64". Undefined for anything else. */
export function parseHexBytes(text: string): number[] | undefined {
  const words = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((word) => word.replace(/^0x/i, ''));
  if (words.length === 0 || !words.every((word) => /^([0-9a-f]{2})+$/i.test(word))) return undefined;
  return (words.join('').match(/../g) ?? []).map((pair) => parseInt(pair, 16));
}

const simplified = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[\s,]+/g, ' ')
    .trim();

/** Finds text, an opcode or a run of bytes in one listing. */
export class ListingSearch {
  private rowTexts: string[] | undefined;

  constructor(private readonly describer: RowDescriber) {}

  /** In order. One byte is taken as an opcode and several as a run; the query is tried as text as well. */
  find(query: string): ByteRange[] {
    const text = simplified(query);
    if (!text) return [];
    const { listing } = this.describer;
    const bytes = parseHexBytes(query) ?? [];
    const runs = bytes.length > 1 ? this.findRuns(bytes) : [];
    const rowsWithRuns = new Set(runs.map(({ offset }) => rowIndexAt(listing, offset)));
    const texts = (this.rowTexts ??= this.describeRows());
    const rows = listing.rows.filter(
      (row, index) =>
        !rowsWithRuns.has(index) &&
        (texts[index].includes(text) || (bytes.length === 1 && this.hasOpcode(row, bytes[0]))),
    );
    return [...runs, ...rows]
      .sort((a, b) => a.offset - b.offset)
      .map(({ offset, size }) => ({ offset, size }));
  }

  private describeRows(): string[] {
    const { describer } = this;
    const labels = new Map(describer.listing.labels.map(({ offset, name }) => [offset, `${name}:`]));
    return describer.listing.rows.map((row) =>
      simplified(`${labels.get(row.offset) ?? ''} ${describer.statement(row)} ; ${describer.meaning(row)}`),
    );
  }

  private hasOpcode(row: Row, byte: number): boolean {
    const { bytes } = this.describer.song;
    if (row.opcode.kind === 'data' || row.opcode.kind === 'header') return false;
    return spansOf(row, bytes).some(
      (span, part) => opcodeByteRange(row.opcode.layout[part]) && bytes[span.offset] === byte,
    );
  }

  private findRuns(run: readonly number[]): ByteRange[] {
    const { bytes } = this.describer.song;
    const found: ByteRange[] = [];
    for (let at = bytes.indexOf(run[0]); at >= 0; at = bytes.indexOf(run[0], at + 1)) {
      if (run.every((byte, index) => bytes[at + index] === byte))
        found.push({ offset: at, size: run.length });
    }
    return found;
  }
}
