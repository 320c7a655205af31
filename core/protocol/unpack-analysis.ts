import { DATA, findOpcode } from '../kit/listing/commands';
import { CONTROLLERS } from '../model/engine';
import type { Format } from '../model/format';
import type { Row } from '../model/listing';
import type { Opcode } from '../model/opcode';
import type { ControlChange, Note } from '../model/performance';
import type { Analysis } from '../song/analysis/analyse';
import { NumberReader } from './number-stream';
import { FIRST_CONTEXT, FRACTION, NONE, NOTE_HAS, type PackedAnalysis, ROW_HAS } from './packed-analysis';

class Unpacker extends NumberReader {
  private offset = 0;
  private above = FIRST_CONTEXT;
  private eventTick = 0;
  private readonly opcodes: (Opcode | undefined)[] = [];

  constructor(
    private readonly format: Format,
    private readonly songBytes: Uint8Array,
    private readonly packed: PackedAnalysis,
  ) {
    super(packed.numbers);
  }

  readStretches<Item>(readItem: () => Item, earlierItem: (index: number) => Item): Item[] {
    const items = new Array<Item>(this.read());
    for (let index = 0; index < items.length;) {
      const from = this.read();
      const count = this.read();
      for (let done = 0; done < count; done++)
        items[index++] = from === NONE ? readItem() : earlierItem(from + done);
    }
    return items;
  }

  /** An earlier row, at the offset that has been reached. */
  placed(row: Row): Row {
    const { offset } = this;
    this.offset += row.size;
    return row.offset === offset ? row : { ...row, offset };
  }

  readRow(): Row {
    const { above } = this;
    const has = this.read();
    const size = this.read();
    const opcode = this.readOpcode();
    const row: Row = {
      offset: this.offset,
      size,
      opcode,
      values: opcode === DATA ? this.dataBytes(size) : this.readNumbers(),
      tick: above.tick + (has & ROW_HAS.otherTick ? this.read() : 0),
      tracks: has & ROW_HAS.otherContext ? this.read() : above.tracks,
      ticksPerQuarter: has & ROW_HAS.otherContext ? this.read() : above.ticksPerQuarter,
    };
    if (has & ROW_HAS.targets) row.targets = this.readList(() => this.readOptional());
    if (has & ROW_HAS.remark) row.remark = this.packed.texts[this.read()];
    if (has & ROW_HAS.effectiveValues) row.effectiveValues = this.readNumbers();
    this.offset += size;
    this.above = row;
    return row;
  }

  readNote(): Note {
    const has = this.read();
    const tick = (this.eventTick += this.read());
    const duration = this.read();
    const note: Note = {
      tick,
      endTick: tick + duration,
      track: this.read(),
      key: this.read(),
      velocity: this.read(),
      length: has & NOTE_HAS.otherLength ? this.read() : duration,
      command: this.read(),
      tied: (has & NOTE_HAS.tied) !== 0,
      implied: (has & NOTE_HAS.implied) !== 0,
    };
    if (has & NOTE_HAS.pitchCurve)
      note.pitchCurve = this.readList(() => ({
        tick: tick + this.read(),
        semitones: this.read() / FRACTION,
      }));
    return note;
  }

  readControl(): ControlChange {
    return {
      tick: (this.eventTick += this.read()),
      track: this.read(),
      controller: CONTROLLERS[this.read()],
      value: this.read() / FRACTION,
      command: this.read(),
      notesBefore: this.read(),
    };
  }

  /** Far quicker than `Array.from`, for a few bytes. */
  private dataBytes(size: number): number[] {
    const values = new Array<number>(size);
    for (let index = 0; index < size; index++) values[index] = this.songBytes[this.offset + index];
    return values;
  }

  private readOptional(): number | undefined {
    const value = this.read();
    return value === NONE ? undefined : value;
  }

  private readOpcode(): Opcode {
    const index = this.read();
    const id = this.packed.texts[index];
    const opcode = (this.opcodes[index] ??= findOpcode(this.format.opcodes, id));
    if (!opcode) throw new Error(`The ${this.format.id} table cannot find its own form "${id}"`);
    return opcode;
  }
}

/** `earlier` is the analysis that it was packed against, if any. */
export function unpackAnalysis(
  format: Format,
  songBytes: Uint8Array,
  packed: PackedAnalysis,
  earlier?: Analysis,
): Analysis {
  const unpacker = new Unpacker(format, songBytes, packed);
  const { rows: oldRows = [] } = earlier?.listing ?? {};
  const { notes: oldNotes = [], controls: oldControls = [] } = earlier?.performance ?? {};
  const rows = unpacker.readStretches(
    () => unpacker.readRow(),
    (index) => unpacker.placed(oldRows[index]),
  );
  const notes = unpacker.readStretches(
    () => unpacker.readNote(),
    (index) => oldNotes[index],
  );
  const controls = unpacker.readStretches(
    () => unpacker.readControl(),
    (index) => oldControls[index],
  );
  return { listing: { ...packed.listing, rows }, performance: { ...packed.performance, notes, controls } };
}
