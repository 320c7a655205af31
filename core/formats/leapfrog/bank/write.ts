import {
  ASSET,
  ASSET_GROUP,
  COPYRIGHT,
  INDEX,
  RECORD_BYTES,
  RESOURCES,
  ROM_HEADER,
  type LeapsterRom,
} from '../layout/leapster-rom';
import { type RomZone, type Wave, ZONE } from './zones';

const TABLE = ROM_HEADER.end;
const GROUP = TABLE + RESOURCES.groups;
const ASSET_RECORD = GROUP + RECORD_BYTES;
const INSTRUMENT_INDEX = ASSET_RECORD + RECORD_BYTES;

/** A small ROM that holds only some instruments of a dump, under the same numbers. */
export function romWith(rom: LeapsterRom, programs: readonly (readonly RomZone[])[]): Uint8Array {
  const zones = programs.flat();
  const firstZone = INSTRUMENT_INDEX + INDEX.entries + 4 * programs.length;
  let size = firstZone + zones.length * ZONE.size;
  const places = new Map<Wave, number>();
  for (const { wave } of zones) {
    if (!wave || places.has(wave)) continue;
    places.set(wave, size);
    size += wave.bytes.length;
  }

  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  const put16 = (at: number, value: number): void => view.setUint16(at, value, true);
  const point = (at: number, offset: number): void => view.setUint32(at, rom.baseAddress + offset, true);
  const putText = (at: number, text: string): void =>
    bytes.set(
      Array.from(text, (letter) => letter.charCodeAt(0)),
      at,
    );
  putText(ROM_HEADER.copyright, COPYRIGHT);
  point(ROM_HEADER.baseAddress, 0);
  point(ROM_HEADER.resourceTable, TABLE);
  putText(TABLE, RESOURCES.magic);
  put16(TABLE + RESOURCES.groupCount, 1);
  put16(GROUP, ASSET_GROUP);
  put16(GROUP + 2, 1);
  point(GROUP + 4, ASSET_RECORD);
  put16(ASSET_RECORD, ASSET.instruments);
  point(ASSET_RECORD + 4, INSTRUMENT_INDEX);
  put16(INSTRUMENT_INDEX + INDEX.count, programs.length);

  let at = firstZone;
  programs.forEach((own, program) => {
    if (own.length > 0) point(INSTRUMENT_INDEX + INDEX.entries + 4 * program, at);
    for (const { offset, wave } of own) {
      bytes.set(rom.bytes.subarray(offset + ZONE.scale, offset + ZONE.size), at + ZONE.scale);
      const place = wave && places.get(wave);
      if (wave && place !== undefined) {
        bytes.set(wave.bytes, place);
        point(at + ZONE.start, place);
        point(at + ZONE.end, place + wave.storedSize);
        put16(at + ZONE.loopStart, rom.baseAddress + place + (wave.loopStart ?? wave.bytes.length));
        put16(at + ZONE.loopEnd, rom.baseAddress + place + wave.bytes.length);
      }
      at += ZONE.size;
    }
  });
  return bytes;
}
