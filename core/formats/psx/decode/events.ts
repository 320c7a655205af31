import { u32beAt } from '../../../base/bytes';
import { readCommand } from '../../../kit/listing/commands';
import type { ListingBuilder } from '../../../kit/listing/listing-builder';
import { showDuration } from '../../../kit/listing/music-terms';
import type { Row } from '../../../model/listing';
import type { Opcode } from '../../../model/opcode';
import { EventReader } from '../layout/event-reader';
import { META, STATUS } from '../layout/messages';
import type { SongHeader } from '../layout/structure';
import { type Survey, survey } from '../layout/survey';
import { formOf } from '../opcodes';
import { controllerOpcode, LOOP_COUNT, LOOP_END, LOOP_START, NRPN_LOOP_COUNT } from '../opcodes/controllers';
import * as events from '../opcodes/events';

const BY_TYPE = new Map<number, Opcode>([
  [STATUS.noteOff, events.MIDI_OFF],
  [STATUS.keyPressure, events.KEY_PRESSURE],
  [STATUS.program, events.PROGRAM],
  [STATUS.pressure, events.PRESSURE],
  [STATUS.bend, events.BEND],
]);

/** A delta time of 0 and an end event, which some converters write twice. */
const SECOND_END = 0x00ff2f00;

interface OpenLoop {
  readonly row: Row;
  readonly channel: number;
  awaitsCount: boolean;
  /** The first event other than the count, once it is met, and whether it stores its status. */
  opening?: { readonly row: Row; readonly hasStatus: boolean };
}

/** Lists the events of one song. */
export class EventLister {
  private readonly reader: EventReader;
  private readonly survey: Survey;
  private loop: OpenLoop | undefined;

  constructor(
    private readonly builder: ListingBuilder,
    private readonly song: SongHeader,
    private readonly loopLabel: string,
    private readonly isChosen: boolean,
  ) {
    this.reader = new EventReader(builder.bytes, song);
    this.survey = survey(builder.bytes, song);
  }

  /** Returns the mask of the channels that the song uses. */
  list(): number {
    const { builder, reader, song } = this;
    do {
      reader.next();
      if (reader.hasWait) builder.read(events.WAIT, reader.deltaOffset);
      if (!reader.fault || reader.isUndefined) this.listMessage();
    } while (!reader.isLast && !builder.isFull);
    if (reader.fault) {
      const offset = Math.min(reader.offset, song.eventsEnd - 1);
      builder.report(reader.fault.severity, offset, 1, reader.fault.message);
    } else if (
      reader.position + 4 <= song.eventsEnd &&
      u32beAt(builder.bytes, reader.position) === SECOND_END
    ) {
      const row = builder.read(formOf(events.END, { afterWait: false, hasStatus: true }), reader.position);
      if (row) row.remark = 'never reached';
    }
    return this.survey.channels;
  }

  private message(): Opcode {
    const { type, first, offset, position, hasStatus } = this.reader;
    const { bytes } = this.builder;
    if (type === STATUS.noteOn) return bytes[position - 1] === 0 ? events.OFF : events.NOTE;
    if (type === STATUS.control) {
      return controllerOpcode(bytes[position - 2], bytes[position - 1], this.loop?.awaitsCount ?? false);
    }
    if (type !== STATUS.meta) return BY_TYPE.get(type) ?? events.SYSTEM;
    if (first === META.end) return position - offset === (hasStatus ? 3 : 2) ? events.END : events.BARE_END;
    return first === META.tempo ? events.TEMPO : events.META_EVENT;
  }

  private listMessage(): void {
    const { builder, reader } = this;
    const { hasWait: afterWait, hasStatus, channel } = reader;
    const message = this.message();
    const form = formOf(message, { afterWait, hasStatus });
    const command = readCommand(form, builder.bytes, afterWait ? reader.offset : reader.deltaOffset);
    if (!command) return;
    const values = channel < 0 || hasStatus ? command.values : command.values.with(0, channel);
    const row = builder.add({ ...command, values }, this.isChosen && channel >= 0 ? 1 << channel : 0);
    if (!row) return;
    const length = message === events.NOTE ? this.survey.lengths.get(reader.offset) : undefined;
    if (length !== undefined) row.remark = showDuration(length, row);
    this.check(message, row);
    this.followLoop(message, row);
  }

  private warn({ offset, size }: Row, message: string): void {
    this.builder.report('warning', offset, size, message);
  }

  private check(message: Opcode, row: Row): void {
    if (events.MIDI_ONLY.includes(message)) {
      this.warn(
        row,
        `${message.title} is a MIDI event that the console cannot read: it would lose its place here.`,
      );
    } else if (message === events.TEMPO && row.values[0] === 0) {
      this.warn(row, 'A tempo of 0 cannot be played, so it is ignored.');
    } else if (this.reader.channel >= 0 && row.values.some((value) => value > 0x7f)) {
      this.warn(row, 'A data byte is above 127. It is played without its top bit.');
    }
  }

  private followLoop(message: Opcode, row: Row): void {
    const { builder, loop } = this;
    const { channel, hasStatus } = this.reader;
    if (message === LOOP_START) {
      this.loop = { row, channel, awaitsCount: true };
      builder.label(row.offset, this.loopLabel);
    } else if (!loop) {
      if (message === LOOP_END) this.warn(row, 'No loop has started, so this loop end does nothing.');
    } else if (message === LOOP_COUNT || message === NRPN_LOOP_COUNT) {
      loop.awaitsCount = false;
    } else if (message === LOOP_END) {
      builder.link(row, 1, loop.row.offset);
      if (loop.awaitsCount) row.remark = 'the loop has no count, so it plays once';
      else if (loop.opening?.hasStatus === false && channel !== loop.channel) {
        const effect = `after the jump back it goes to channel ${channel}, that of the loop end`;
        this.warn(loop.opening.row, `This event stores no status byte, so ${effect}.`);
      }
    } else {
      loop.opening ??= { row, hasStatus };
    }
  }
}
