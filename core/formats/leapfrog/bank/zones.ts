import { u16leAt, u32leAt } from '../../../base/bytes';
import { kept, remembered } from '../../../base/cache';
import { hexOffset } from '../../../base/numbers';
import { MIDI_MAX } from '../../../kit/dsp/midi-units';
import type { Diagnostic } from '../../../model/diagnostic';
import type { Patch } from '../../../model/instruments';
import type { BankFile } from '../../../model/song';
import { ASSET, type LeapsterRom, leapsterRomIn } from '../layout/leapster-rom';

export const ZONE = {
  start: 0,
  end: 4,
  loopStart: 8,
  loopEnd: 10,
  scale: 12,
  lowKey: 16,
  highKey: 17,
  release: 18,
  size: 20,
};
/** Bytes a second, at a zone's root. */
export const RECORDED_RATE = 8000;
/** The pitch register's value for that speed. */
export const UNIT_PITCH = 32768;
/** A release takes this many seconds, over the zone's rate. */
const RELEASE_TIME = 102.4;
/** A program is one byte. */
const MOST_PROGRAMS = 256;
/** A shorter loop marks a sample that plays once. */
const SHORTEST_LOOP = 2;

export interface Wave {
  /** In the ROM. */
  readonly offset: number;
  /** A-law, up to the loop's end, where a one-shot stops too. */
  readonly bytes: Uint8Array;
  readonly loopStart?: number;
  /** Up to the address of its end. */
  readonly storedSize: number;
}

export interface RomZone {
  /** In the ROM. */
  readonly offset: number;
  /** Just above the zone before. The driver never reads the one that is stored. */
  readonly lowestKey: number;
  readonly highestKey: number;
  /** Absent if it lies outside the ROM, or the scale is no pitch. */
  readonly wave: Wave | undefined;
  /** Times a note's frequency in Hz, it gives the pitch register. */
  readonly scale: number;
  /** Seconds in which a released note falls to nothing, in a straight line. */
  readonly release: number;
}

/** The instruments of one ROM. */
export interface InstrumentSet {
  /** By program; empty where there is none. */
  readonly programs: readonly (readonly RomZone[])[];
  /** Each message goes on from the name of the file. */
  readonly faults: readonly Diagnostic[];
}

class SetReader {
  readonly faults: Diagnostic[] = [];
  private readonly waves = new Map<string, Wave>();

  constructor(private readonly rom: LeapsterRom) {}

  zonesOf(entry: number, program: number): RomZone[] {
    const { bytes } = this.rom;
    const zones: RomZone[] = [];
    if (u32leAt(bytes, entry) === 0) return zones;
    // A zone that is no higher than the one before is never chosen, but counts towards the most that there can be.
    for (let count = 0, lowestKey = 0; lowestKey <= MIDI_MAX && count <= MIDI_MAX; count++) {
      const offset = this.rom.follow(entry) + count * ZONE.size;
      if (offset < 0 || offset + ZONE.size > bytes.length) {
        this.fault(entry, `has zones of program ${program} outside the ROM.`);
        break;
      }
      const highestKey = Math.min(MIDI_MAX, bytes[offset + ZONE.highKey]);
      if (highestKey < lowestKey) continue;
      const scale = new DataView(bytes.buffer, bytes.byteOffset).getFloat32(offset + ZONE.scale, true);
      const wave = scale > 0 && scale < Infinity ? this.waveOf(offset) : undefined;
      if (!wave) this.fault(offset, `has a damaged zone of program ${program} at ${hexOffset(offset)}.`);
      const release = RELEASE_TIME / u16leAt(bytes, offset + ZONE.release);
      zones.push({ offset, lowestKey, highestKey, wave, scale, release });
      lowestKey = highestKey + 1;
    }
    return zones;
  }

  /** Loop points are the low halves of addresses. */
  private waveOf(zone: number): Wave | undefined {
    const { bytes } = this.rom;
    const offset = this.rom.follow(zone + ZONE.start);
    const pointAt = (field: number): number =>
      (u16leAt(bytes, zone + field) - u16leAt(bytes, zone + ZONE.start)) & 0xffff;
    const [loopStart, loopEnd] = [pointAt(ZONE.loopStart), pointAt(ZONE.loopEnd)];
    if (offset < 0 || loopEnd === 0 || offset + loopEnd > bytes.length) return undefined;
    return kept(this.waves, `${offset} ${loopStart} ${loopEnd}`, () => ({
      offset,
      bytes: bytes.subarray(offset, offset + loopEnd),
      loopStart: loopEnd - loopStart < SHORTEST_LOOP ? undefined : loopStart,
      storedSize: Math.max(loopEnd, Math.min(bytes.length, this.rom.follow(zone + ZONE.end)) - offset),
    }));
  }

  private fault(offset: number, message: string): void {
    this.faults.push({ severity: 'warning', offset, size: 0, message });
  }
}

export const instrumentSetIn = remembered((dump: Uint8Array): InstrumentSet => {
  const rom = leapsterRomIn(dump);
  const reader = new SetReader(rom);
  const entries = rom.indexes(ASSET.instruments).find(({ length }) => length > 0) ?? [];
  const programs = entries.slice(0, MOST_PROGRAMS).map((entry, program) => reader.zonesOf(entry, program));
  return { programs, faults: reader.faults };
});

/** Empty if the ROM has no such program, and undefined if the ROM that would have it is not in the bank. */
export function zonesOf(
  files: readonly BankFile[],
  { bank, program }: Patch,
): readonly RomZone[] | undefined {
  const file = files.find(({ slot }) => slot === bank);
  return file && (instrumentSetIn(file.bytes).programs.at(program) ?? []);
}

/** The key, with a fraction, at which a zone plays at its recorded speed. */
export function rootOf({ scale }: RomZone): number {
  return 69 + 12 * Math.log2(UNIT_PITCH / scale / 440);
}
