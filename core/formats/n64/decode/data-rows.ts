import { toS16, u16beAt } from '../../../base/bytes';
import { readCommand } from '../../../kit/listing/commands';
import type { ListingBuilder } from '../../../kit/listing/listing-builder';
import type { Row } from '../../../model/listing';
import type { Opcode } from '../../../model/opcode';
import { BYTE, ENVELOPE_ENDS, HALF, POINT } from '../opcodes/data';

interface ArrayKind {
  /** The stem of its label. */
  readonly name: string;
  readonly item: Opcode;
  /** Absent if the command does not say. */
  readonly length?: number;
  readonly describe: (index: number) => string;
}

const PARAMETERS = [
  'mutebhv',
  'notealloc',
  'notepri',
  'transpose',
  'pan',
  'panweight',
  'reverb',
  'reverbidx',
];
/** Q picks an item, and is at most 127. */
export const LONGEST_TABLE = 128;
const forQ = (index: number): string => `for Q = ${index}`;

/** By the command that points at it. */
const ARRAYS: Readonly<Partial<Record<string, ArrayKind>>> = {
  ldshortvelarr: {
    name: 'Velocities',
    item: BYTE,
    length: 16,
    describe: (index) => `the velocity of "ldshortvel ${index}"`,
  },
  ldshortgatearr: {
    name: 'Gates',
    item: BYTE,
    length: 16,
    describe: (index) => `the gate of "ldshortgate ${index}"`,
  },
  ldparams: { name: 'Settings', item: BYTE, length: 8, describe: (index) => `as for "${PARAMETERS[index]}"` },
  ldfilter: { name: 'Filter', item: HALF, length: 8, describe: (index) => `filter coefficient ${index}` },
  mutechan: { name: 'Masks', item: HALF, describe: (index) => `the channels muted ${forQ(index)}` },
  ldseqtoptr: { name: 'Words', item: HALF, describe: (index) => `P ${forQ(index)}` },
  ldseq: { name: 'Bytes', item: BYTE, describe: (index) => `read ${forQ(index)}` },
};

/** Lists the envelopes and arrays that commands point at, in the bytes that no script has taken. */
export class DataLister {
  /** Every offset that something points at. What has no stated length ends at the next of these. */
  readonly places = new Set<number>();
  private readonly sized: (() => void)[] = [];
  private readonly unsized: (() => void)[] = [];
  private readonly pointers = new Set<Row>();

  constructor(private readonly builder: ListingBuilder) {}

  /** Takes note of a command's target, if that is data. */
  follow(pointer: Row, target: number): void {
    if (this.pointers.has(pointer)) return;
    this.pointers.add(pointer);
    const { mnemonic, section } = pointer.opcode;
    const kind = mnemonic === 'ldseq' && section === 'sequence' ? undefined : ARRAYS[mnemonic];
    if (mnemonic === 'env') this.sized.push(() => this.listEnvelope(target));
    else if (kind) (kind.length ? this.sized : this.unsized).push(() => this.listArray(target, kind));
  }

  listSized(): void {
    for (const list of this.sized.splice(0)) list();
  }

  /** Call it last, since these take whatever is free. */
  listUnsized(): void {
    for (const list of this.unsized.splice(0)) list();
  }

  /** Adds a row if its bytes are in the file and free. */
  addIfFree(opcode: Opcode, offset: number): Row | undefined {
    const command = readCommand(opcode, this.builder.bytes, offset);
    if (!command) return undefined;
    for (let at = offset; at < offset + command.size; at++) if (this.builder.rowAt(at)) return undefined;
    return this.builder.add(command);
  }

  private listEnvelope(start: number): void {
    const { builder } = this;
    if (!builder.rowAt(start)) builder.numberedLabel(start, 'Envelope');
    for (let at = start; ; at += 4) {
      const time = toS16(u16beAt(builder.bytes, at));
      const opcode = time > 0 ? POINT : ENVELOPE_ENDS.at(-time);
      if (!opcode || !this.addIfFree(opcode, at) || opcode !== POINT) return;
    }
  }

  private listArray(start: number, { name, item, length, describe }: ArrayKind): void {
    if (!this.builder.rowAt(start)) this.builder.numberedLabel(start, name);
    for (let index = 0, at = start; index < (length ?? LONGEST_TABLE); index++) {
      const row =
        length === undefined && index > 0 && this.places.has(at) ? undefined : this.addIfFree(item, at);
      if (!row) return;
      row.remark = describe(index);
      at += row.size;
    }
  }
}
