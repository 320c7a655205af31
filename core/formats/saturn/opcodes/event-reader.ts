import { BY_STATUS, EVENT_SIZES, isChannelEvent } from '.';
import { u16beAt } from '../../../base/bytes';
import { hex } from '../../../base/numbers';
import type { TickRange } from '../../../kit/sequencing/track-loops';
import type { Opcode } from '../../../model/opcode';
import { NOTE, NOTE_BITS } from './events';
import { END, EXTEND_BY_OPCODE, INVALID, LOOP, REFERENCE } from './flow';

export const NOWHERE = -1;

export const invalidStatusMessage = (status: number): string =>
  `${hex(status, 2)} is not an event, so the driver stops the song here.`;

/** Goes through a song's events as the driver does, following references and loops. Its fields describe one command. */
export class EventReader {
  offset = NOWHERE;
  /** As `BY_STATUS` has it. */
  opcode: Opcode = END;
  /** When the command takes effect, which is after its step. */
  tick = 0;
  /** -1 if it is not a channel event. */
  channel = -1;
  /** The data bytes of a channel event. */
  first = 0;
  second = 0;
  /** Of a note, with its extends. */
  gate = 0;
  /** The offset of the reference through which the command is played, or NOWHERE. */
  reference = NOWHERE;
  /** The events that this reference has still to play. */
  remaining = 0;
  /** Where the next command is. */
  position: number;
  /** Set once the reader is in a state that it has been in before. */
  loop: TickRange | undefined;
  /** Nothing follows this command. */
  stopped = false;
  /** Why, if it is not the end event. */
  fault: string | undefined;
  private pendingGate = 0;
  private loopPosition = NOWHERE;
  /** The tick at which each state after a jump was first met. */
  private readonly visits = new Map<string, number>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly eventStart: number,
  ) {
    this.position = eventStart;
  }

  next(): void {
    const { bytes, position } = this;
    if (this.remaining === 0) this.reference = NOWHERE;
    this.channel = -1;
    if (position >= bytes.length || position + EVENT_SIZES[bytes[position]] > bytes.length) {
      this.opcode = INVALID;
      if (position < bytes.length || this.offset === NOWHERE)
        this.offset = Math.min(position, bytes.length - 1);
      this.stop('The data ends before the song does.');
      return;
    }
    const status = bytes[position];
    const opcode = (this.opcode = BY_STATUS[status]);
    this.offset = position;
    this.position += EVENT_SIZES[status];
    if (isChannelEvent(opcode)) this.readChannelEvent(status);
    else if (opcode === REFERENCE) this.followReference();
    else if (opcode === LOOP) this.passLoopMarker();
    else if (opcode === END) this.stop();
    else if (opcode === INVALID) this.stop(invalidStatusMessage(status));
    else this.takeExtend();
  }

  stop(fault?: string): void {
    this.stopped = true;
    this.fault = fault;
  }

  private readChannelEvent(status: number): void {
    const { bytes, offset } = this;
    this.tick += bytes[this.position - 1];
    this.first = bytes[offset + 1];
    this.second = bytes[offset + 2];
    if (this.opcode === NOTE) {
      this.channel = status & NOTE_BITS.channel;
      this.gate = this.pendingGate + bytes[offset + 3] + (status & NOTE_BITS.gate ? 256 : 0);
      if (status & NOTE_BITS.step) this.tick += 256;
    } else {
      this.channel = (status & 15) | ((this.first & 0x80) >> 3);
      this.first &= 0x7f;
    }
    this.pendingGate = 0;
    if (this.remaining > 0 && --this.remaining === 0) {
      this.position = this.reference + EVENT_SIZES[bytes[this.reference]];
    }
  }

  private takeExtend(): void {
    const extend = EXTEND_BY_OPCODE.get(this.opcode);
    if (extend?.of === 'gate') this.pendingGate += extend.ticks;
    else if (extend) this.tick += extend.ticks;
  }

  private followReference(): void {
    this.position = this.eventStart + u16beAt(this.bytes, this.offset + 1);
    this.remaining = this.bytes[this.offset + 3];
    this.reference = this.offset;
    this.watchForRepeat();
  }

  private passLoopMarker(): void {
    this.tick += this.bytes[this.offset + 1];
    if (this.loopPosition === NOWHERE) this.loopPosition = this.position;
    this.position = this.loopPosition;
    this.watchForRepeat();
  }

  private watchForRepeat(): void {
    if (this.loop) return;
    const state = `${this.position} ${this.remaining} ${this.reference} ${this.loopPosition}`;
    const startTick = this.visits.get(state);
    if (startTick === undefined) this.visits.set(state, this.tick);
    else if (startTick < this.tick) this.loop = { startTick, endTick: this.tick };
    else this.stop('This repeats for ever without waiting, so the song is stopped here.');
  }
}
