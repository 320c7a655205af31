import { bigEndianAt, u8At } from '../../../base/bytes';
import { hex } from '../../../base/numbers';
import { VARIABLE_LENGTH } from '../../../kit/listing/codecs';
import type { Diagnostic } from '../../../model/diagnostic';
import { META, STATUS, typeOf } from './messages';
import type { SongHeader } from './structure';

const LONGEST_DELTA_BYTES = 4;
export const LONGEST_DELTA = 2 ** (7 * LONGEST_DELTA_BYTES) - 1;

type Fault = Pick<Diagnostic, 'severity' | 'message'>;

const error = (message: string): Fault => ({ severity: 'error', message });
const NO_END: Fault = {
  severity: 'warning',
  message: 'The song has no end event. It stops where its events do.',
};
const CUT = error('The data ends inside this event, so the song is cut short.');
const LONG_DELTA = error(
  `This delta time is longer than ${LONGEST_DELTA_BYTES} bytes, so the song stops here.`,
);
const NO_STATUS = error('The first event has no status byte, and there is no earlier one to reuse.');

/** Reads a song's events one after another. Its fields describe the last one read. */
export class EventReader {
  /** Of the next delta time. */
  position: number;
  deltaOffset = 0;
  delta = 0;
  /** Of the message, after its delta time. */
  offset = 0;
  /** Also the running status. */
  status = 0;
  /** Whether the message stores its status byte. */
  hasStatus = false;
  /** The data bytes, to 7 bits. A tempo event has its type in `first` and the tempo in `second`. */
  first = 0;
  second = 0;
  /** Why nothing can be read from `offset` on. */
  fault: Fault | undefined;
  /** Whether the fault is a message that could be told, but whose length is unknown. */
  isUndefined = false;
  private readonly end: number;
  /** From here on there are only zeros, as in rips that lack an end event. */
  private readonly zerosStart: number;

  constructor(
    private readonly bytes: Uint8Array,
    { eventsStart, eventsEnd }: SongHeader,
  ) {
    this.position = eventsStart;
    this.end = eventsEnd;
    let zerosStart = eventsEnd;
    while (zerosStart > eventsStart && bytes[zerosStart - 1] === 0) zerosStart--;
    this.zerosStart = zerosStart;
  }

  get type(): number {
    return typeOf(this.status);
  }

  /** -1 for an event of the whole song. */
  get channel(): number {
    return this.status < STATUS.system ? this.status & 0x0f : -1;
  }

  get isLast(): boolean {
    return this.fault !== undefined || (this.status === STATUS.meta && this.first === META.end);
  }

  /** Whether a delta time is stored that is more than the single byte 0. */
  get hasWait(): boolean {
    return this.delta > 0 || this.offset > this.deltaOffset + 1;
  }

  next(): void {
    this.deltaOffset = this.offset = this.position;
    this.delta = 0;
    this.isUndefined = false;
    this.fault = this.position >= this.zerosStart ? NO_END : (this.readDelta() ?? this.readMessage());
  }

  /** Reads the event at an offset, with this running status and without its wait. */
  jumpTo(deltaOffset: number, status: number): void {
    this.status = status;
    this.position = deltaOffset;
    this.next();
    this.delta = 0;
  }

  private readDelta(): Fault | undefined {
    const size = VARIABLE_LENGTH.sizeAt(this.bytes, this.position);
    if (size > LONGEST_DELTA_BYTES) return LONG_DELTA;
    if (this.position + size > this.end) return CUT;
    this.delta = VARIABLE_LENGTH.read(this.bytes, this.position);
    this.offset = this.position + size;
    return undefined;
  }

  private readMessage(): Fault | undefined {
    const { bytes, offset, end } = this;
    if (offset >= end) return CUT;
    this.hasStatus = bytes[offset] >= 0x80;
    if (this.hasStatus) this.status = bytes[offset];
    if (this.status === 0) return NO_STATUS;
    const data = this.hasStatus ? offset + 1 : offset;
    const { type } = this;
    if (type === STATUS.system) return this.undefinedMessage(`The status ${hex(this.status, 2)}`);
    if (data >= end) return CUT;
    if (type === STATUS.meta) return this.readMeta(data);
    this.first = bytes[data] & 0x7f;
    this.second = u8At(bytes, data + 1) & 0x7f;
    this.position = data + (type === STATUS.program || type === STATUS.pressure ? 1 : 2);
    return this.position > end ? CUT : undefined;
  }

  private readMeta(data: number): Fault | undefined {
    this.first = this.bytes[data];
    if (this.first === META.end) {
      this.position = data + 1 < this.end && this.bytes[data + 1] === 0 ? data + 2 : data + 1;
      return undefined;
    }
    if (this.first !== META.tempo) return this.undefinedMessage(`The meta event ${hex(this.first, 2)}`);
    this.second = bigEndianAt(this.bytes, data + 1, 3);
    this.position = data + 4;
    return this.position > this.end ? CUT : undefined;
  }

  private undefinedMessage(name: string): Fault {
    this.isUndefined = true;
    return error(`${name} is not part of the format and its length is unknown, so the song stops here.`);
  }
}
