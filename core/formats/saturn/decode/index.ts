import { hexOffset, plural } from '../../../base/numbers';
import { ListingBuilder } from '../../../kit/listing/listing-builder';
import { showMicrosecondsPerQuarter } from '../../../kit/listing/music-terms';
import type { Listing, Row } from '../../../model/listing';
import type { Opcode } from '../../../model/opcode';
import {
  isBank,
  isWithin,
  pointerOffset,
  readSongHeader,
  RESOLUTIONS,
  SONG_HEADER_BYTES,
  type SongHeader,
  songOffsets,
  tempoOffset,
  TEMPOS,
} from '../layout/structure';
import * as field from '../opcodes/header';
import { EventDecoder } from './events';

function decodeBankHeader(builder: ListingBuilder, offsets: readonly number[]): void {
  const count = builder.read(field.SONG_COUNT, 0);
  if (!count) return;
  if (count.values[0] === 0) builder.report('error', 0, 2, 'The bank has no songs.');
  else if (count.values[0] !== offsets.length) {
    const message = `The bank claims ${plural(count.values[0], 'song')}, but has pointers for ${offsets.length}.`;
    builder.report('error', 0, 2, message);
  }
  offsets.forEach((offset, song) => {
    const row = builder.read(field.SONG_POINTER, pointerOffset(song));
    if (!row) return;
    row.remark = `song ${song}`;
    if (builder.link(row, 0, offset) && offset % 2 === 1) {
      const message =
        "The song starts at an odd offset, where the console's processor cannot read its header.";
      builder.report('warning', row.offset, row.size, message);
    }
  });
}

function decodeTempoList(builder: ListingBuilder, header: SongHeader): void {
  let tick = 0;
  for (let entry = 0; entry < header.tempoCount; entry++) {
    const offset = header.offset + tempoOffset(entry);
    const length = builder.read(field.TEMPO_LENGTH, offset);
    const tempo = length && builder.read(field.TEMPO, offset + length.size);
    if (!tempo) return;
    if (entry > 0) tempo.remark = `from tick ${tick}`;
    tick += length.values[0];
    if (!isWithin(tempo.values[0], TEMPOS)) {
      const message = `The tempo is ${showMicrosecondsPerQuarter(tempo.values[0])}. Outside 40 to 300 BPM, Sega's driver stops the song.`;
      builder.report('warning', tempo.offset, tempo.size, message);
    }
  }
}

/** Undefined if the events cannot be found. */
function decodeSongHeader(builder: ListingBuilder, offset: number, name: string): SongHeader | undefined {
  const fields: Opcode[] = [field.RESOLUTION, field.TEMPO_COUNT, field.EVENT_START, field.TEMPO_LOOP];
  const rows: Row[] = [];
  for (const opcode of fields) {
    const row = builder.read(opcode, offset + 2 * rows.length);
    if (!row) return undefined;
    rows.push(row);
  }
  const [resolution, tempoCount, eventStart, tempoLoop] = rows;
  const header = readSongHeader(builder.bytes, offset);
  const warn = (row: Row, message: string): void => builder.report('warning', row.offset, row.size, message);
  builder.ticksPerQuarter = header.resolution;
  if (!isWithin(header.resolution, RESOLUTIONS)) {
    warn(resolution, `Sega's driver refuses a resolution outside ${RESOLUTIONS.join(' to ')}.`);
  }
  if (header.eventStart < offset + SONG_HEADER_BYTES) {
    const message = `The events would start at ${hexOffset(header.eventStart)}, inside the song's header.`;
    builder.report('error', eventStart.offset, eventStart.size, message);
    return undefined;
  }
  decodeTempoList(builder, header);
  if (!builder.link(eventStart, 0, header.eventStart)) return undefined;
  builder.label(header.eventStart, `${name}_Events`);
  if (header.tempoCount === 0) warn(eventStart, "The song has no tempo, so Sega's driver cannot play it.");
  else if (tempoCount.values[0] !== header.tempoCount) {
    warn(
      tempoCount,
      `This claims ${plural(tempoCount.values[0], 'tempo entry', 'tempo entries')}, but there is room for only ${header.tempoCount}, so the rest are left out.`,
    );
  }
  if (header.tempoLoop !== undefined) {
    builder.link(tempoLoop, 0, offset + tempoLoop.values[0]);
    builder.label(offset + tempoLoop.values[0], `${name}_TempoLoop`);
  } else if (tempoLoop.values[0] !== 0) {
    warn(tempoLoop, 'This is not the offset of a tempo entry, so the last tempo is kept.');
  }
  return header;
}

export function decode(bytes: Uint8Array, entry: number): Listing {
  const builder = new ListingBuilder(bytes);
  const offsets = songOffsets(bytes);
  const inBank = isBank(bytes);
  if (inBank) decodeBankHeader(builder, offsets);

  // All headers come first, so that a song without an end event stops at the next one.
  const songs = offsets.flatMap((offset, song) => {
    if (offset >= bytes.length || offsets.indexOf(offset) < song) return [];
    const name = inBank ? `Song${song}` : 'Song';
    builder.ticksPerQuarter = 0;
    builder.label(offset, name);
    const header = decodeSongHeader(builder, offset, name);
    return header ? [{ header, name }] : [];
  });
  const decoder = new EventDecoder(builder);
  let start = 0;
  let channels: number[] = [];
  for (const { header, name } of songs) {
    const isChosen = header.offset === offsets[entry];
    const used = decoder.decodeSong(header, name, isChosen);
    if (isChosen) [start, channels] = [header.eventStart, used];
  }
  return builder.finish({ start, tracks: channels.map((index) => ({ index, name: `Channel ${index}` })) });
}
