import { findOpcode, idOf } from '../listing/commands';
import { CONTROLLERS } from '../model/engine';
import type { Format } from '../model/format';
import type { Listing, Row } from '../model/listing';
import type { Opcode } from '../model/opcode';
import type { ControlChange, Note, Performance } from '../model/performance';
import type { Analysis } from '../performance/analyse';
import { NumberReader, NumberWriter } from './number-stream';

/** An analysis as it is posted. As JSON, rows and events would be some twenty times larger. */
export interface PackedAnalysis {
  readonly listing: Omit<Listing, 'rows'>;
  readonly performance: Omit<Performance, 'notes' | 'controls'>;
  /** Opcode ids and remarks, which `numbers` refers to by index. */
  readonly texts: readonly string[];
  readonly numbers: Uint8Array;
}

const NONE = -1;
/** What a row has beyond its size, opcode, values and tick. Most rows have none of it. */
const HAS = { targets: 1, remark: 2, effectiveValues: 4, otherContext: 8 };
/** A row's tick, tracks and beat are sent as they differ from those of the row above. */
type Context = Pick<Row, 'tick' | 'tracks' | 'ticksPerQuarter'>;
const FIRST_CONTEXT: Context = { tick: 0, tracks: 0, ticksPerQuarter: 0 };
/** Pitches and controller values are fractional; they travel in these parts of a unit. */
const FRACTION = 4096;

class Packer extends NumberWriter {
  readonly texts = new Map<string, number>();

  private above = FIRST_CONTEXT;

  writeText(text: string): void {
    let index = this.texts.get(text);
    if (index === undefined) this.texts.set(text, (index = this.texts.size));
    this.write(index);
  }

  writeRow(row: Row): void {
    const { targets, remark, effectiveValues, tracks, ticksPerQuarter } = row;
    const hasOtherContext = tracks !== this.above.tracks || ticksPerQuarter !== this.above.ticksPerQuarter;
    this.write(
      (targets ? HAS.targets : 0) |
        (remark === undefined ? 0 : HAS.remark) |
        (effectiveValues ? HAS.effectiveValues : 0) |
        (hasOtherContext ? HAS.otherContext : 0),
    );
    this.write(row.size);
    this.writeText(idOf(row.opcode));
    this.writeNumbers(row.values);
    this.write(row.tick - this.above.tick);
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
    this.write(note.tick);
    this.write(note.endTick - note.tick);
    this.write(note.track);
    this.write(note.key);
    this.write(note.velocity);
    this.write(note.length);
    this.write(note.command);
    this.write(Number(note.tied));
    this.write(Number(note.implied));
    this.writeList(note.pitchCurve ?? [], ({ tick, semitones }) => {
      this.write(tick - note.tick);
      this.write(Math.round(semitones * FRACTION));
    });
  }

  writeControl(change: ControlChange): void {
    this.write(change.tick);
    this.write(change.track);
    this.write(CONTROLLERS.indexOf(change.controller));
    this.write(Math.round(change.value * FRACTION));
    this.write(change.command);
    this.write(change.notesBefore);
  }
}

class Unpacker extends NumberReader {
  private offset = 0;
  private above = FIRST_CONTEXT;
  private readonly opcodes: (Opcode | undefined)[] = [];

  constructor(
    private readonly format: Format,
    private readonly packed: PackedAnalysis,
  ) {
    super(packed.numbers);
  }

  readRow(): Row {
    const has = this.read();
    const row: Row = {
      offset: this.offset,
      size: this.read(),
      opcode: this.readOpcode(),
      values: this.readNumbers(),
      tick: this.above.tick + this.read(),
      tracks: has & HAS.otherContext ? this.read() : this.above.tracks,
      ticksPerQuarter: has & HAS.otherContext ? this.read() : this.above.ticksPerQuarter,
    };
    if (has & HAS.targets) row.targets = this.readList(() => this.readOptional());
    if (has & HAS.remark) row.remark = this.packed.texts[this.read()];
    if (has & HAS.effectiveValues) row.effectiveValues = this.readNumbers();
    this.offset += row.size;
    this.above = row;
    return row;
  }

  readNote(): Note {
    const tick = this.read();
    const note: Note = {
      tick,
      endTick: tick + this.read(),
      track: this.read(),
      key: this.read(),
      velocity: this.read(),
      length: this.read(),
      command: this.read(),
      tied: this.read() === 1,
      implied: this.read() === 1,
    };
    const curve = this.readList(() => ({ tick: tick + this.read(), semitones: this.read() / FRACTION }));
    if (curve.length > 0) note.pitchCurve = curve;
    return note;
  }

  readControl(): ControlChange {
    return {
      tick: this.read(),
      track: this.read(),
      controller: CONTROLLERS[this.read()],
      value: this.read() / FRACTION,
      command: this.read(),
      notesBefore: this.read(),
    };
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

export function packAnalysis(analysis: Analysis): PackedAnalysis {
  const { rows, ...listing } = analysis.listing;
  const { notes, controls, ...performance } = analysis.performance;
  const packer = new Packer();
  packer.writeList(rows, (row) => packer.writeRow(row));
  packer.writeList(notes, (note) => packer.writeNote(note));
  packer.writeList(controls, (change) => packer.writeControl(change));
  return { listing, performance, texts: [...packer.texts.keys()], numbers: packer.finish() };
}

export function unpackAnalysis(format: Format, packed: PackedAnalysis): Analysis {
  const unpacker = new Unpacker(format, packed);
  const rows = unpacker.readList(() => unpacker.readRow());
  const notes = unpacker.readList(() => unpacker.readNote());
  const controls = unpacker.readList(() => unpacker.readControl());
  return { listing: { ...packed.listing, rows }, performance: { ...packed.performance, notes, controls } };
}
