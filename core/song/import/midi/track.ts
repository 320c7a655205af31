import { hasText } from '../../../base/bytes';
import { hex, hexOffset } from '../../../base/numbers';
import type { Notices } from '../stage/notices';
import type { Stretch } from './chunks';

export const CHANNELS = 16;
export const META = {
  text: 1,
  name: 3,
  instrument: 4,
  marker: 6,
  cue: 7,
  port: 0x21,
  end: 0x2f,
  tempo: 0x51,
  meter: 0x58,
} as const;

/** `channel` counts on by 16 for each port. For SysEx it is the first of its port. */
export type MidiEvent = { readonly tick: number } & (
  | MidiNote
  | { readonly type: 'control'; readonly channel: number; readonly number: number; readonly value: number }
  | { readonly type: 'program' | 'bend' | 'pressure'; readonly channel: number; readonly value: number }
  | { readonly type: 'sysEx'; readonly channel: number; readonly data: Uint8Array }
  | { readonly type: 'meta'; readonly kind: number; readonly data: Uint8Array }
);

interface MidiNote {
  readonly type: 'note';
  readonly tick: number;
  readonly channel: number;
  readonly key: number;
  readonly velocity: number;
  length: number;
}

export interface MidiTrack {
  readonly events: readonly MidiEvent[];
  readonly endTick: number;
}

const LONGEST_NUMBER = 4;
const TEXT_EVENT_HEADER = 4;
/** By status from F1: the data bytes of system messages, which belong on a cable and not in a file. */
const SYSTEM_SIZES = [1, 2, 1];

class Damage extends Error {}

/**
 * Reads one track, and pairs each note's end with the oldest start on its key. It keeps all that comes before any
 * damage and can say where that is, which the library that writes our MIDI files does not.
 */
class TrackReader {
  readonly events: MidiEvent[] = [];
  tick = 0;
  eventOffset = 0;
  private at: number;
  private runningStatus = 0;
  private firstChannel = 0;
  /** By channel and key: the notes that were started, of which the first `ended` are over. */
  private readonly struck = new Map<number, { notes: MidiNote[]; ended: number }>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly stretch: Stretch,
  ) {
    this.at = stretch.start;
  }

  /** False once the track has ended. */
  readEvent(): boolean {
    this.eventOffset = this.at;
    this.tick += this.number();
    const status = this.bytes[this.at] < 0x80 ? this.runningStatus : this.byte();
    if (status === 0) throw new Damage('has data with no status before it');
    if (status === 0xff) return this.meta(this.byte(), this.block());
    if (status < 0xf0) this.message(status);
    else if (status === 0xf0 || status === 0xf7)
      this.events.push({ type: 'sysEx', tick: this.tick, channel: this.firstChannel, data: this.block() });
    else this.at += SYSTEM_SIZES.at(status - 0xf1) ?? 0;
    return true;
  }

  /** Ends the notes that still sound, and returns how many there were. */
  endOpenNotes(): number {
    const open = [...this.struck.values()].flatMap(({ notes, ended }) => notes.slice(ended));
    for (const note of open) note.length = this.tick - note.tick;
    return open.length;
  }

  private byte(): number {
    if (this.at >= this.stretch.end) throw new Damage('is cut short');
    return this.bytes[this.at++];
  }

  private dataByte(): number {
    const byte = this.byte();
    if (byte >= 0x80) throw new Damage(`has the byte ${hex(byte)} where data should be`);
    return byte;
  }

  private number(): number {
    for (let value = 0, size = 0; size < LONGEST_NUMBER; size++) {
      const byte = this.byte();
      value = (value << 7) | (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    throw new Damage(`has a number of more than ${LONGEST_NUMBER} bytes`);
  }

  private block(): Uint8Array {
    const size = this.number();
    if (this.at + size > this.stretch.end) throw new Damage('is cut short');
    return this.bytes.subarray(this.at, (this.at += size));
  }

  private meta(kind: number, data: Uint8Array): boolean {
    if (kind === META.port) this.firstChannel = (data.at(0) ?? 0) * CHANNELS;
    else if (kind !== META.end) this.events.push({ type: 'meta', tick: this.tick, kind, data });
    // nitrosfx keeps its subroutines behind the end of the track. Each opens with a text event.
    return kind !== META.end || hasText(this.bytes, this.at + TEXT_EVENT_HEADER, 'LABEL');
  }

  private message(status: number): void {
    const { events, tick } = this;
    const channel = this.firstChannel + (status & 15);
    const kind = status & 0xf0;
    const first = this.dataByte();
    const second = kind === 0xc0 || kind === 0xd0 ? 0 : this.dataByte();
    this.runningStatus = status;
    if (kind === 0x90 && second > 0)
      this.strike({ type: 'note', tick, channel, key: first, velocity: second, length: 0 });
    else if (kind <= 0x90) this.release(channel, first);
    else if (kind === 0xb0) events.push({ type: 'control', tick, channel, number: first, value: second });
    else if (kind === 0xc0) events.push({ type: 'program', tick, channel, value: first });
    else if (kind === 0xe0) events.push({ type: 'bend', tick, channel, value: (second << 7) | first });
    else events.push({ type: 'pressure', tick, channel, value: kind === 0xd0 ? first : second });
  }

  private strike(note: MidiNote): void {
    const place = (note.channel << 7) | note.key;
    const queue = this.struck.get(place);
    if (queue) queue.notes.push(note);
    else this.struck.set(place, { notes: [note], ended: 0 });
    this.events.push(note);
  }

  private release(channel: number, key: number): void {
    const queue = this.struck.get((channel << 7) | key);
    if (!queue || queue.ended === queue.notes.length) return;
    const note = queue.notes[queue.ended++];
    note.length = this.tick - note.tick;
  }
}

/** `index` counts the file's tracks from 0. */
export function readTrack(bytes: Uint8Array, stretch: Stretch, index: number, notices: Notices): MidiTrack {
  const reader = new TrackReader(bytes, stretch);
  try {
    while (reader.readEvent());
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    // The wait before a damaged event is as doubtful as the event.
    reader.tick = reader.events.reduce(
      (last, event) => Math.max(last, event.tick + (event.type === 'note' ? event.length : 0)),
      0,
    );
    notices.warn(
      `Track ${index + 1} of the file ${error.message} at ${hexOffset(reader.eventOffset)}. What comes before that is kept.`,
    );
  }
  notices.lose('Found no end for #, so each lasts until its track ends.', 'note', reader.endOpenNotes());
  return { events: reader.events, endTick: reader.tick };
}
