import { plural } from '../../../base/numbers';
import type { ListingBuilder } from '../../../kit/listing/listing-builder';
import { showDuration } from '../../../kit/listing/music-terms';
import type { Severity } from '../../../model/diagnostic';
import { hasTrack } from '../../../model/engine';
import { LIMITS } from '../../../model/limits';
import type { Row } from '../../../model/listing';
import type { SongHeader } from '../layout/structure';
import { eventOpcodeAt, isChannelEvent } from '../opcodes';
import { invalidStatusMessage } from '../opcodes/event-reader';
import { META, NOTE } from '../opcodes/events';
import { END, EXTEND_BY_OPCODE, INVALID, LOOP, REFERENCE } from '../opcodes/flow';
import { SOUNDING_CHANNELS } from '../opcodes/operands';

const endOf = (row: Row): number => row.offset + row.size;

function showTicks(ticks: number, row: Row): string {
  const duration = showDuration(ticks, row);
  return /ticks?$/.test(duration) ? duration : `${ticks} = ${duration}`;
}

/** Lists the events of one song after another. */
export class EventDecoder {
  /** Rows that may still be visited on the way through references, in the whole file. */
  private visitsLeft: number = LIMITS.performedEvents;
  /** Those of the song being decoded. */
  private rows: Row[] = [];

  constructor(private readonly builder: ListingBuilder) {}

  /** Returns the channels that the song uses. */
  decodeSong(header: SongHeader, name: string, isChosen: boolean): number[] {
    this.builder.ticksPerQuarter = header.resolution;
    this.rows = [];
    let row = this.newEventAt(header.eventStart);
    while (row && row.opcode !== END && row.opcode !== INVALID) row = this.newEventAt(endOf(row));
    this.markLoop(name);
    // A stretch beyond the end event adds rows, which this loop then reaches too.
    for (const each of this.rows)
      if (each.opcode === REFERENCE) this.followReference(each, header.eventStart);
    this.rows.sort((a, b) => a.offset - b.offset);
    this.labelStretches(name);
    this.applyExtends();

    const used = this.rows.reduce((mask, { tracks }) => mask | tracks, 0) >>> 0;
    for (const each of this.rows) each.tracks = isChosen ? each.tracks || used : 0;
    return Array.from({ length: LIMITS.tracks }, (_, index) => index).filter((index) =>
      hasTrack(used, index),
    );
  }

  private report(severity: Severity, row: Row, message: string): void {
    this.builder.report(severity, row.offset, row.size, message);
  }

  private newEventAt(offset: number): Row | undefined {
    const { builder } = this;
    if (offset >= builder.bytes.length || builder.rowAt(offset)) {
      const last = builder.rowAt(offset - 1);
      const cause = offset < builder.bytes.length ? 'The events run into another song' : 'The data ends';
      builder.report('error', last?.offset ?? offset, last?.size ?? 0, `${cause} without an end event (83).`);
      return undefined;
    }
    const row = builder.read(eventOpcodeAt(builder.bytes, offset), offset);
    if (!row) return undefined;
    this.rows.push(row);
    if (row.opcode === INVALID) this.report('error', row, invalidStatusMessage(row.values[0]));
    else if (row.opcode === META) {
      this.report('warning', row, "Sega's driver stops the song at this meta event. Playback here goes on.");
    } else if (isChannelEvent(row.opcode)) {
      const [channel] = row.values;
      row.tracks = (1 << channel) >>> 0;
      if (channel >= SOUNDING_CHANNELS) {
        this.report(
          'warning',
          row,
          `Sega's driver sounds nothing on channel ${channel}: it has only 0 to 15.`,
        );
      }
    }
    return row;
  }

  private markLoop(name: string): void {
    const markers = this.rows.filter(({ opcode }) => opcode === LOOP);
    if (markers.length === 1)
      this.report(
        'warning',
        markers[0],
        'This is the only loop marker, so the song does not loop. It takes a second one to jump back here.',
      );
    if (markers.length < 2) return;
    const [start, ...ends] = markers;
    this.builder.label(start.offset, `${name}_Loop`);
    start.remark = 'the loop starts here';
    for (const end of ends) end.remark = `back to ${name}_Loop`;
  }

  /** Links a reference to both ends of its stretch, if that is a plain run of events. */
  private followReference(reference: Row, eventStart: number): void {
    const { builder } = this;
    const [start, count] = reference.values;
    let position = eventStart + start;
    if (!builder.link(reference, 0, position)) return;
    if (count === 0)
      this.report(
        'warning',
        reference,
        'This reference replays 0 events, which the driver takes as a jump that never returns.',
      );
    let found = 0;
    while (count === 0 || found < count) {
      const listed = builder.rowAt(position);
      if (this.visitsLeft-- <= 0 || (count === 0 && listed?.offset === position)) return;
      const row = listed ?? this.newEventAt(position);
      if (!row) return;
      if (row.offset !== position || row.opcode.mnemonic.startsWith('.')) {
        this.report(
          'warning',
          reference,
          'This refers to bytes that are not the start of an event, so the driver would misread them.',
        );
        return;
      }
      if ([REFERENCE, LOOP, END, INVALID].includes(row.opcode)) {
        const message = `This reference should replay ${plural(count, 'event')}, but its passage has a "${row.opcode.mnemonic}" after only ${found}, so the song may never come back here.`;
        if (count > 0) this.report('warning', reference, message);
        if (count > 0 || row.opcode !== LOOP) return;
      }
      if (isChannelEvent(row.opcode)) {
        found++;
        reference.tracks = (reference.tracks | (1 << row.values[0])) >>> 0;
      }
      position = endOf(row);
    }
    // The end may be that of the file, which `link` would refuse.
    reference.targets = [eventStart + start, position];
  }

  /** Stretches overlap, and one often ends where another starts, so both kinds of place are simply numbered in order. */
  private labelStretches(name: string): void {
    const { builder } = this;
    const places: number[] = [];
    for (const { targets = [] } of this.rows) {
      for (const target of targets)
        if (target !== undefined) places.push(builder.rowAt(target)?.offset ?? target);
    }
    for (const place of Uint32Array.from(places).sort()) builder.numberedLabel(place, `${name}_Mark`);
  }

  /** Shows on each event what the extends in front of it make of its gate and step. */
  private applyExtends(): void {
    const pending = { gate: 0, step: 0 };
    let waiting: Row[] = [];
    for (const row of this.rows) {
      const extend = EXTEND_BY_OPCODE.get(row.opcode);
      if (extend) {
        pending[extend.of] += extend.ticks;
        waiting.push(row);
      } else if (waiting.length > 0 && row.opcode !== META) {
        this.remarkOnExtends(row, pending.gate, pending.step);
        pending.step = 0;
        if (row.opcode === LOOP) continue;
        for (const each of waiting) each.tracks = row.tracks;
        pending.gate = 0;
        waiting = [];
      }
    }
  }

  private remarkOnExtends(row: Row, gate: number, step: number): void {
    const results: string[] = [];
    const hasStep = row.opcode === LOOP || isChannelEvent(row.opcode);
    if (gate > 0 && row.opcode === NOTE) results.push(`gate ${showTicks(gate + row.values[3], row)}`);
    else if (gate > 0 && row.opcode === REFERENCE) results.push(`first gate longer by ${gate}`);
    else if (gate > 0 && row.opcode !== LOOP) {
      this.report(
        'warning',
        row,
        'The gate extend above lengthens nothing: it must be followed by a note, and this is not one.',
      );
    }
    if (step > 0)
      results.push(`step ${showTicks(step + (hasStep ? row.values[row.values.length - 1] : 0), row)}`);
    if (results.length === 0) return;
    const values = [...row.values];
    if (row.opcode === NOTE) values[3] += gate;
    if (hasStep) values[values.length - 1] += step;
    row.effectiveValues = values;
    row.remark = [`with extends: ${results.join(', ')}`, ...(row.remark ? [row.remark] : [])].join('; ');
  }
}
