import { hexOffset } from '../../base/numbers';
import type { Diagnostic, Severity } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';
import { type Command, type Label, type Listing, NEVER, type Row } from '../../model/listing';
import type { Opcode } from '../../model/opcode';
import { DATA, readCommand } from './commands';
import { DiagnosticList } from './diagnostic-list';

const DATA_BYTES_PER_ROW = 8;

/** Gathers rows in any order, as a decoder follows control flow, and makes data of the bytes left over. */
export class ListingBuilder {
  /** Given to the rows added from now on. */
  ticksPerQuarter = 0;
  private readonly rows: Row[] = [];
  /** By byte: its row's index in `rows`, plus 1. */
  private readonly owners: Uint32Array;
  private readonly labels = new Map<number, string>();
  private readonly labelNames = new Set<string>();
  private readonly stemCounts = new Map<string, number>();
  private firstUnlisted: number | undefined;
  private readonly diagnostics = new DiagnosticList();

  constructor(readonly bytes: Uint8Array) {
    this.owners = new Uint32Array(bytes.length);
  }

  /** Whether a row has been turned away for the limit. A decoder should then stop. */
  get isFull(): boolean {
    return this.firstUnlisted !== undefined;
  }

  get reported(): Diagnostic[] {
    return this.diagnostics.sorted();
  }

  /** The row that holds this byte so far. */
  rowAt(offset: number): Row | undefined {
    const owner = offset >= 0 && offset < this.owners.length ? this.owners[offset] : 0;
    return owner === 0 ? undefined : this.rows[owner - 1];
  }

  /** Adds a row. If some of its bytes are taken, or there are too many, warns and returns undefined. */
  add({ offset, size, opcode, values }: Command, tracks = 0): Row | undefined {
    if (this.rows.length === LIMITS.listedRows) {
      this.firstUnlisted ??= offset;
      return undefined;
    }
    for (let at = offset; at < offset + size; at++) {
      const other = this.rowAt(at);
      if (!other) continue;
      const message = `These bytes are read in two ways: as "${opcode.mnemonic}" from here, which overlaps the "${other.opcode.mnemonic}" at ${hexOffset(other.offset)}. A pointer may lead into the middle of a command.`;
      this.report('warning', offset, size, message);
      return undefined;
    }
    const row: Row = {
      offset,
      size,
      opcode,
      values,
      tracks,
      tick: NEVER,
      ticksPerQuarter: this.ticksPerQuarter,
    };
    const owner = this.rows.push(row);
    for (let at = offset; at < offset + size; at++) this.owners[at] = owner;
    return row;
  }

  /** Reads and adds a row. If the data ends inside it or its bytes are taken, reports that and returns undefined. */
  read(opcode: Opcode, offset: number, tracks = 0, end: number = this.bytes.length): Row | undefined {
    const command = readCommand(opcode, this.bytes, offset, end);
    if (command) return this.add(command, tracks);
    const place = offset < end ? 'inside' : 'before';
    this.report('error', offset, end - offset, `The data ends ${place} this: ${opcode.title}.`);
    return undefined;
  }

  /** Records where an operand points. A place outside the file is an error, and gives false. */
  link(row: Row, operand: number, target: number, severity: Severity = 'error'): boolean {
    if (target < 0 || target >= this.bytes.length) {
      const message = `Points to ${hexOffset(target)}, outside the file, which ends at ${hexOffset(this.bytes.length)}.`;
      this.report(severity, row.offset, row.size, message);
      return false;
    }
    (row.targets ??= [])[operand] = target;
    return true;
  }

  /** Names an offset, unless it has a name. A name that is taken gains a number. */
  label(offset: number, name: string): void {
    if (this.labels.has(offset)) return;
    let unique = name;
    while (this.labelNames.has(unique)) unique = `${name}_${this.nextNumber(`${name}_`) + 1}`;
    this.labelNames.add(unique);
    this.labels.set(offset, unique);
  }

  /** Names an offset with the stem and the next number, unless it has a name. */
  numberedLabel(offset: number, stem: string): void {
    if (!this.labels.has(offset)) this.label(offset, `${stem}${this.nextNumber(stem)}`);
  }

  /** The range is moved inside the file if it is not. */
  report(severity: Severity, offset: number, size: number, message: string): void {
    const start = Math.max(0, Math.min(offset, this.bytes.length - 1));
    const inside = Math.max(0, Math.min(size, this.bytes.length - start));
    this.diagnostics.add({ severity, offset: start, size: inside, message });
  }

  /** Every target ends up in or at a labelled row. A label inside a row is dropped. */
  finish(
    song: Pick<Listing, 'tracks' | 'start'> & Partial<Pick<Listing, 'variables' | 'usesRandom'>>,
  ): Listing {
    for (const row of this.rows) {
      if (!row.targets) continue;
      for (const target of row.targets) {
        if (target !== undefined) this.numberedLabel(this.rowAt(target)?.offset ?? target, 'Label');
      }
    }
    if (this.firstUnlisted !== undefined) {
      const message = `The list is cut at the limit of ${LIMITS.listedRows} commands. The rest are shown as data.`;
      this.report('warning', this.firstUnlisted, 1, message);
    }
    const labels: Label[] = [...this.labels]
      .filter(([offset]) => offset <= this.bytes.length && (this.rowAt(offset)?.offset ?? offset) === offset)
      .map(([offset, name]) => ({ offset, name }))
      .sort((a, b) => a.offset - b.offset);
    const rows: Row[] = [];
    for (let at = 0; at < this.bytes.length; at += rows[rows.length - 1].size) {
      rows.push(this.rowAt(at) ?? this.dataRow(at));
    }
    return {
      variables: [],
      usesRandom: false,
      ...song,
      rows,
      labels,
      isPartial: this.isFull,
      diagnostics: this.reported,
    };
  }

  private nextNumber(stem: string): number {
    const next = (this.stemCounts.get(stem) ?? 0) + 1;
    this.stemCounts.set(stem, next);
    return next;
  }

  private dataRow(offset: number): Row {
    const limit = Math.min(this.bytes.length, offset + DATA_BYTES_PER_ROW);
    let end = offset + 1;
    while (end < limit && this.owners[end] === 0 && !this.labels.has(end)) end++;
    const values = Array.from(this.bytes.subarray(offset, end));
    return { offset, size: end - offset, opcode: DATA, values, tracks: 0, tick: NEVER, ticksPerQuarter: 0 };
  }
}
