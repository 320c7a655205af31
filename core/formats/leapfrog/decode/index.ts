import { hex, hexOffset, plural } from '../../../base/numbers';
import { operandsOf } from '../../../kit/listing/commands';
import { ListingBuilder } from '../../../kit/listing/listing-builder';
import { LIMITS } from '../../../model/limits';
import type { Command, Listing, Row } from '../../../model/listing';
import { LEAPSTER, SLOT, TRACK, TRACK_COUNT } from '../layout/header-fields';
import { builtInName } from '../layout/programs';
import {
  type Header,
  pointsIntoHeader,
  readHeader,
  TRACK_COUNT_OFFSET,
  type TrackEntry,
  usedEntries,
} from '../layout/structure';
import * as op from '../opcodes';
import { commandAt, cutMessage, undefinedMessage } from './track-reader';

/** Lists the header, and returns the entries whose tracks can be read. */
function listHeader(builder: ListingBuilder, header: Header): TrackEntry[] {
  const { length } = builder.bytes;
  if (header.kind === 'leapster') {
    builder.read(LEAPSTER, 0);
    const count = builder.read(TRACK_COUNT, TRACK_COUNT_OFFSET);
    if (count && header.trackCount > LIMITS.tracks) {
      const message = `The header claims ${header.trackCount} tracks. Only the first ${LIMITS.tracks} are read.`;
      builder.report('error', count.offset, count.size, message);
    }
  }
  if (header.size > length) {
    const message = `The file ends at ${hexOffset(length)}, inside a header of ${header.size} bytes.`;
    builder.report('error', length, 1, message);
  } else if (usedEntries(header).length === 0) {
    builder.report('warning', 0, header.size, 'The header lists no tracks.');
  }
  return header.entries.filter((entry) => {
    const tracks = entry.pointer === 0 ? 0 : (1 << entry.index) >>> 0;
    const row = builder.read(header.kind === 'leapster' ? TRACK : SLOT, entry.offset, tracks);
    if (!row || entry.pointer === 0) return false;
    if (pointsIntoHeader(header, entry)) {
      builder.report(
        'error',
        row.offset,
        row.size,
        `Points to ${hexOffset(entry.pointer)}, inside the header.`,
      );
      return false;
    }
    return builder.link(row, 0, entry.pointer);
  });
}

/** Lists one track. Tracks may share commands. */
class TrackLister {
  private readonly openLoops: Row[] = [];
  private sounding: { readonly row: Row; ticks: number } | undefined;

  constructor(
    private readonly builder: ListingBuilder,
    private readonly entry: TrackEntry,
  ) {}

  /** Returns the offset just past its end command, if it has one. */
  list(): number | undefined {
    const { builder, entry } = this;
    let next = entry.pointer;
    for (let command = this.commandAt(next); command; command = this.commandAt(next)) {
      const row = this.rowFor(command);
      if (!row) return undefined;
      next = row.offset + row.size;
      this.check(row);
      this.matchLoops(row);
      this.measureNote(row);
      if (op.endsTrack(row.opcode)) return next;
      if (row.opcode === op.UNDEFINED) return undefined;
    }
    builder.report('error', next, Math.max(1, builder.bytes.length - next), cutMessage(entry.index));
    return undefined;
  }

  private commandAt(offset: number): Command | undefined {
    const shared = this.builder.rowAt(offset);
    return shared?.offset === offset ? shared : commandAt(this.builder.bytes, offset);
  }

  private rowFor(command: Command): Row | undefined {
    const shared = this.builder.rowAt(command.offset);
    const row = shared?.offset === command.offset ? shared : this.builder.add(command);
    if (row) row.tracks = (row.tracks | (1 << this.entry.index)) >>> 0;
    return row;
  }

  private warn({ offset, size }: Row, message: string): void {
    this.builder.report('warning', offset, size, message);
  }

  private check(row: Row): void {
    const [first] = row.values;
    if (row.opcode === op.UNDEFINED)
      this.builder.report('error', row.offset, row.size, undefinedMessage(first));
    if (row.opcode === op.ODD_PROGRAM) {
      this.warn(row, `The instrument prefix ${hex(first, 2)} is unknown. It is played as C0, the cartridge.`);
    }
    if ((row.opcode === op.VOLUME || row.opcode === op.LOOP) && first > 127) {
      this.warn(
        row,
        `No known file has a ${operandsOf(row.opcode)[0].name} above 127, so the console may play this differently.`,
      );
    }
  }

  private matchLoops(row: Row): void {
    if (row.opcode === op.LOOP) {
      if (this.openLoops.length > 0) this.warn(row, 'A loop inside another: the console may not nest them.');
      this.openLoops.push(row);
      this.builder.label(row.offset, `Track${this.entry.index}Loop`);
    } else if (op.endsLoop(row.opcode)) {
      const start = this.openLoops.pop();
      if (start) this.builder.link(row, row.values.length - 1, start.offset);
      else this.warn(row, 'No loop is open, so this loop end does nothing.');
    } else if (op.endsTrack(row.opcode)) {
      for (const start of this.openLoops) this.warn(start, 'This loop has no end, so it plays once.');
    }
  }

  private measureNote(row: Row): void {
    if (row.opcode === op.NOTE) this.sounding = { row, ticks: row.values[1] };
    else if (row.opcode === op.REST) this.sounding = undefined;
    else if (row.opcode === op.BEND && this.sounding) {
      this.sounding.ticks += row.values[1];
      this.sounding.row.remark = `${plural(this.sounding.ticks, 'tick')} with its bends`;
    }
  }
}

export function decode(bytes: Uint8Array): Listing {
  const builder = new ListingBuilder(bytes);
  const header = readHeader(bytes);
  const entries = listHeader(builder, header);
  for (const { pointer, index } of entries) builder.label(pointer, `Track${index}`);
  const ends = entries.map((entry) => new TrackLister(builder, entry).list() ?? bytes.length);
  const end = Math.max(...ends);
  if (ends.length > 0 && end < bytes.length) {
    const message = `The last track is followed by ${plural(bytes.length - end, 'byte')}, as extractors often leave.`;
    builder.report('info', end, bytes.length - end, message);
  }
  const listing = builder.finish({
    tracks: usedEntries(header).map(({ index }) => ({ index, name: `Track ${index}` })),
    start: entries.at(0)?.pointer ?? 0,
  });
  for (const row of header.kind === 'leapster' ? listing.rows : [])
    if (row.opcode === op.PROGRAM) row.remark = builtInName(row.values[0]);
  return listing;
}
