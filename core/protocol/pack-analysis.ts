import { DATA, idOf } from '../kit/listing/commands';
import { CONTROLLERS } from '../model/engine';
import type { Row } from '../model/listing';
import type { ControlChange, Note } from '../model/performance';
import type { Analysis } from '../song/analysis/analyse';
import { NumberWriter } from './number-stream';
import { FIRST_CONTEXT, FRACTION, NONE, NOTE_HAS, type PackedAnalysis, ROW_HAS } from './packed-analysis';
import { sameControl, sameNote, sameRow } from './sameness';
import { stretchesOf } from './stretches';

class Packer extends NumberWriter {
  readonly texts = new Map<string, number>();

  private above = FIRST_CONTEXT;
  private eventTick = 0;

  writeStretches<Item>(
    items: readonly Item[],
    earlier: readonly Item[] = [],
    isSame: (a: Item, b: Item) => boolean,
    writeItem: (item: Item) => void,
  ): void {
    let index = 0;
    this.write(items.length);
    for (const { from = NONE, count } of stretchesOf(items, earlier, isSame)) {
      this.write(from);
      this.write(count);
      if (from === NONE) for (let at = index; at < index + count; at++) writeItem(items[at]);
      index += count;
    }
  }

  writeRow(row: Row): void {
    const { targets, remark, effectiveValues, tick, tracks, ticksPerQuarter } = row;
    const hasOtherContext = tracks !== this.above.tracks || ticksPerQuarter !== this.above.ticksPerQuarter;
    this.write(
      (targets ? ROW_HAS.targets : 0) |
        (remark === undefined ? 0 : ROW_HAS.remark) |
        (effectiveValues ? ROW_HAS.effectiveValues : 0) |
        (tick === this.above.tick ? 0 : ROW_HAS.otherTick) |
        (hasOtherContext ? ROW_HAS.otherContext : 0),
    );
    this.write(row.size);
    this.writeText(idOf(row.opcode));
    if (row.opcode !== DATA) this.writeNumbers(row.values);
    if (tick !== this.above.tick) this.write(tick - this.above.tick);
    if (hasOtherContext) {
      this.write(tracks);
      this.write(ticksPerQuarter);
    }
    if (targets) this.writeList(targets, (target) => this.write(target ?? NONE));
    if (remark !== undefined) this.writeText(remark);
    if (effectiveValues) this.writeNumbers(effectiveValues);
    this.above = row;
  }

  writeNote(note: Note): void {
    const duration = note.endTick - note.tick;
    this.write(
      (note.tied ? NOTE_HAS.tied : 0) |
        (note.implied ? NOTE_HAS.implied : 0) |
        (note.pitchCurve ? NOTE_HAS.pitchCurve : 0) |
        (note.length === duration ? 0 : NOTE_HAS.otherLength),
    );
    this.writeEventTick(note.tick);
    this.write(duration);
    this.write(note.track);
    this.write(note.key);
    this.write(note.velocity);
    if (note.length !== duration) this.write(note.length);
    this.write(note.command);
    if (!note.pitchCurve) return;
    this.writeList(note.pitchCurve, ({ tick, semitones }) => {
      this.write(tick - note.tick);
      this.write(Math.round(semitones * FRACTION));
    });
  }

  writeControl(change: ControlChange): void {
    this.writeEventTick(change.tick);
    this.write(change.track);
    this.write(CONTROLLERS.indexOf(change.controller));
    this.write(Math.round(change.value * FRACTION));
    this.write(change.command);
    this.write(change.notesBefore);
  }

  private writeEventTick(tick: number): void {
    this.write(tick - this.eventTick);
    this.eventTick = tick;
  }

  private writeText(text: string): void {
    let index = this.texts.get(text);
    if (index === undefined) this.texts.set(text, (index = this.texts.size));
    this.write(index);
  }
}

/** Leaves out the rows and events of an `earlier` analysis, which the page must then have. */
export function packAnalysis(analysis: Analysis, earlier?: Analysis): PackedAnalysis {
  const { rows, ...listing } = analysis.listing;
  const { notes, controls, ...performance } = analysis.performance;
  const packer = new Packer();
  packer.writeStretches(rows, earlier?.listing.rows, sameRow, (row) => packer.writeRow(row));
  packer.writeStretches(notes, earlier?.performance.notes, sameNote, (note) => packer.writeNote(note));
  packer.writeStretches(controls, earlier?.performance.controls, sameControl, (change) =>
    packer.writeControl(change),
  );
  return { listing, performance, texts: [...packer.texts.keys()], numbers: packer.finish() };
}
