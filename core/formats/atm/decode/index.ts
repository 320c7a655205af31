import { hexOffset } from '../../../base/numbers';
import { operandsOf, readCommand } from '../../../kit/listing/commands';
import { ListingBuilder } from '../../../kit/listing/listing-builder';
import type { Command, Listing, Row, TrackInfo } from '../../../model/listing';
import { type Encoding, endsTrack, NOISE_CHANNEL, type TrackOpcode } from '../layout/encoding';
import { type Header, missingTrackMessage, readHeader } from '../layout/header';

const CHANNEL_MASK = 0b1111;
/** Stands in for a channel's bit while reading a track that no channel reaches. */
const UNUSED = 0b10000;
/** As a loop pattern, it means none. */
const NO_TRACK = 255;

class Decoder {
  private readonly builder: ListingBuilder;
  private readonly header: Header;
  private readonly noun: string;
  /** By offset: the channels that have read a command there. */
  private readonly visitors: Uint8Array;
  /** By track: the channels that go to it. */
  private readonly users: Uint8Array;
  private readonly pending: [track: number, channelBit: number][] = [];
  private readonly addressRows: Row[] = [];

  constructor(
    private readonly encoding: Encoding,
    private readonly bytes: Uint8Array,
  ) {
    this.builder = new ListingBuilder(bytes);
    this.header = readHeader(encoding, bytes);
    this.noun = encoding.fields.noun;
    this.visitors = new Uint8Array(bytes.length);
    this.users = new Uint8Array(this.header.starts.length);
  }

  decode(): Listing {
    const { header, builder } = this;
    const entryRow = this.listHeader();
    if (header.fault) {
      builder.report('error', 0, header.size, header.fault);
    } else {
      this.readUsedTracks(entryRow);
      this.readUnusedTracks();
      this.addressRows.forEach((row, track) => this.listAddress(row, track));
    }
    const start = header.starts.at(header.entries[0]) ?? header.size;
    return builder.finish({ tracks: this.channels(), start: start < this.bytes.length ? start : 0 });
  }

  private channels(): TrackInfo[] {
    if (!this.header.shape.entries) return [{ index: 0, name: 'Effect' }];
    return this.encoding.voices.map((name, index) => ({ index, name, percussion: index === NOISE_CHANNEL }));
  }

  /** Returns the row that names the channels' first tracks, if there is one. */
  private listHeader(): Row | undefined {
    const { address, entries } = this.encoding.fields;
    for (const { opcode, offset } of this.header.fields) {
      const command = readCommand(opcode, this.bytes, offset);
      const row = command && this.builder.add(command);
      if (!row || opcode === entries) return row;
      if (opcode === address) this.addressRows.push(row);
    }
    return undefined;
  }

  private readUsedTracks(entryRow: Row | undefined): void {
    const { header } = this;
    if (entryRow) {
      header.entries.forEach((_, channel) => this.refer(entryRow, entryRow, channel, 1 << channel));
    } else if (!header.shape.table) {
      this.readFrom(header.size, 0, 1);
    } else if (header.starts.length > 0) {
      this.visit(0, 1);
    } else {
      this.builder.report('error', 0, header.size, missingTrackMessage(header, this.noun, 0));
    }
    this.readPending();
  }

  private readUnusedTracks(): void {
    this.users.forEach((users, track) => {
      if (users === 0) this.visit(track, UNUSED);
    });
    this.readPending();
  }

  private readPending(): void {
    // The list grows on the way. Whole tracks come first, so that a stale address does not split their commands.
    for (const [track, channelBit] of this.pending) {
      const start = this.header.starts[track];
      if (start < this.bytes.length) this.readFrom(start, track, channelBit);
    }
    this.pending.length = 0;
  }

  private visit(track: number, channelBit: number): void {
    if (this.users[track] & channelBit) return;
    this.users[track] |= channelBit;
    this.pending.push([track, channelBit]);
  }

  /** Follows an operand that is a track's number. A command that overlaps another has no row. */
  private refer(command: Command, row: Row | undefined, operand: number, channelBit: number): void {
    const track = command.values[operand];
    const start = this.header.starts.at(track);
    if (start === undefined) {
      const severity = channelBit === UNUSED ? 'warning' : 'error';
      const message = missingTrackMessage(this.header, this.noun, track);
      this.builder.report(severity, command.offset, command.size, message);
      return;
    }
    if (row && start < this.bytes.length) this.builder.link(row, operand, start);
    if (channelBit !== 0) this.visit(track, channelBit);
  }

  private readFrom(start: number, track: number, channelBit: number): void {
    const isUsed = channelBit !== UNUSED;
    for (let offset = start; !(this.visitors[offset] & (isUsed ? channelBit : 0xff));) {
      this.visitors[offset] |= channelBit;
      const opcode = this.encoding.opcodeAt(this.bytes, offset);
      const command = readCommand(opcode, this.bytes, offset);
      if (!command) {
        const message = `The data ends inside this: ${opcode.title}.`;
        this.builder.report(isUsed ? 'error' : 'warning', offset, this.bytes.length - offset, message);
        return;
      }
      const row = this.listCommand(command, opcode, channelBit);
      if ((!row && this.builder.isFull) || !this.follow(command, opcode, row, track, channelBit)) return;
      offset += command.size + (opcode.flow === 'data' ? command.values[0] : 0);
      if (offset >= this.bytes.length) {
        const message = `The ${this.noun} runs off the end of the data: it lacks a stop or a return.`;
        this.builder.report(isUsed ? 'error' : 'warning', command.offset, command.size, message);
        return;
      }
    }
  }

  private listCommand(command: Command, opcode: TrackOpcode, channelBit: number): Row | undefined {
    const known = this.builder.rowAt(command.offset);
    const isKnown = known?.offset === command.offset && known.opcode === opcode;
    const row = isKnown ? known : this.builder.add(command);
    if (row) row.tracks |= channelBit & CHANNEL_MASK;
    const finding = isKnown ? undefined : opcode.check?.(command.values, command.size);
    if (finding) this.builder.report(finding[0], command.offset, command.size, finding[1]);
    return row;
  }

  /** Follows a command to the tracks that it names. Returns whether the next command can run. */
  private follow(
    command: Command,
    opcode: TrackOpcode,
    row: Row | undefined,
    track: number,
    channelBit: number,
  ): boolean {
    const { values } = command;
    if (opcode.flow === 'call') {
      const operand = operandsOf(opcode).findIndex(({ syntax }) => syntax === 'address');
      this.refer(command, row, operand, channelBit);
      // Only ATMlib2 ignores a call to the running track. To the others it is a jump.
      return values[operand] !== track || this.header.shape.typed;
    }
    if (opcode.flow === 'restart' && this.header.shape.typed) {
      if (values[0] !== NO_TRACK && this.header.shape.entries) this.refer(command, row, 0, channelBit);
    } else if (opcode.flow === 'restart' && values.some((value) => value !== 0)) {
      values.forEach((_, channel) => {
        this.refer(command, row, channel, channelBit === UNUSED ? UNUSED : 1 << channel);
      });
    }
    return opcode.flow !== 'end';
  }

  private listAddress(row: Row, track: number): void {
    const { builder, noun } = this;
    const start = this.header.starts[track];
    const name = noun[0].toUpperCase() + noun.slice(1);
    const isUsed = (this.users[track] & CHANNEL_MASK) !== 0;
    row.remark = `${noun} ${track}`;
    if (!builder.link(row, 0, start, isUsed ? 'error' : 'warning')) return;
    const first = builder.rowAt(start);
    if (first && first.offset !== start) {
      const message = `${name} ${track} starts inside the "${first.opcode.mnemonic}" at ${hexOffset(first.offset)}, so its address is probably out of date.`;
      builder.report('warning', row.offset, row.size, message);
      return;
    }
    builder.label(start, `${name}${track}`);
    const before = builder.rowAt(start - 1)?.opcode;
    if (before && before.kind !== 'header' && !endsTrack(before)) {
      const message = `The commands before ${noun} ${track} run on into it, so its address may be out of date.`;
      builder.report('info', row.offset, row.size, message);
    } else if (!isUsed) {
      builder.report('info', row.offset, row.size, `No channel ever plays ${noun} ${track}.`);
    }
  }
}

export function decode(encoding: Encoding, bytes: Uint8Array): Listing {
  return new Decoder(encoding, bytes).decode();
}
