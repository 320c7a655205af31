import { plural } from '../../../base/numbers';
import { ListingBuilder } from '../../../kit/listing/listing-builder';
import { hasTrack } from '../../../model/engine';
import type { Listing, Row } from '../../../model/listing';
import type { Opcode } from '../../../model/opcode';
import { CHANNELS } from '../layout/messages';
import {
  DEFAULT_RESOLUTION,
  hasMagic,
  isSep,
  readSongs,
  resolutionOf,
  SEQ_VERSION,
  songAt,
  type SongHeader,
} from '../layout/structure';
import * as header from '../opcodes/header';
import { EventLister } from './events';

const TIMING_FIELDS = [header.RESOLUTION, header.FIRST_TEMPO, header.TIME_SIGNATURE];

function checkField(builder: ListingBuilder, { opcode, values: [value], offset, size }: Row): void {
  if (opcode === header.MAGIC && !hasMagic(builder.bytes)) {
    builder.report('error', offset, size, 'The file starts with neither "pQES" nor "SEQp".');
  } else if (opcode === header.VERSION && value !== SEQ_VERSION) {
    builder.report('warning', offset, size, `The version is ${value}, not ${SEQ_VERSION}.`);
  } else if (opcode === header.RESOLUTION && value === 0) {
    builder.report(
      'error',
      offset,
      size,
      `The resolution is 0. The song is played at ${DEFAULT_RESOLUTION}.`,
    );
  } else if (opcode === header.FIRST_TEMPO && value === 0) {
    builder.report('warning', offset, size, 'The tempo is 0. The song starts at 120 BPM instead.');
  } else if (opcode === header.SIZE && offset + size + value > builder.bytes.length) {
    const left = plural(builder.bytes.length - offset - size, 'byte');
    builder.report(
      'error',
      offset,
      size,
      `The song claims ${value} bytes of events, but the file has only ${left} left.`,
    );
  }
}

/** False if the file ends before they do. */
function listFields(builder: ListingBuilder, start: number, fields: readonly Opcode[]): boolean {
  let offset = start;
  for (const field of fields) {
    const row = builder.read(field, offset);
    if (!row) return false;
    checkField(builder, row);
    offset += row.size;
  }
  return true;
}

/** Returns the mask of the channels that the song uses. */
function listSong(
  builder: ListingBuilder,
  song: SongHeader,
  name: string | undefined,
  isChosen: boolean,
): number {
  builder.ticksPerQuarter = resolutionOf(song);
  const fields = name === undefined ? TIMING_FIELDS : [header.SONG, ...TIMING_FIELDS, header.SIZE];
  if (!listFields(builder, song.offset, fields)) return 0;
  if (name === undefined) builder.label(song.eventsStart, 'Start');
  else builder.label(song.offset, name);
  return new EventLister(builder, song, `${name ?? ''}Loop`, isChosen).list();
}

export function decode(bytes: Uint8Array, entry: number): Listing {
  const builder = new ListingBuilder(bytes);
  const songs = readSongs(bytes);
  const chosen = songAt(songs, entry);
  const hasSongs = isSep(bytes);
  let channels = 0;
  if (listFields(builder, 0, [header.MAGIC, hasSongs ? header.SEP_FILE_VERSION : header.VERSION])) {
    songs.forEach((song, index) => {
      const used = listSong(builder, song, hasSongs ? `Song${index}` : undefined, song === chosen);
      if (song === chosen) channels = used;
    });
  }
  const { eventsEnd } = songs[songs.length - 1];
  if (eventsEnd < bytes.length) {
    const size = bytes.length - eventsEnd;
    builder.label(eventsEnd, 'Trailing');
    if (bytes.subarray(eventsEnd).some((byte) => byte !== 0)) {
      builder.report(
        'warning',
        eventsEnd,
        size,
        `The last song is followed by ${plural(size, 'byte')} that hold no song.`,
      );
    }
  }
  const tracks = Array.from({ length: CHANNELS }, (_, index) => ({ index, name: `Channel ${index}` }));
  return builder.finish({
    tracks: tracks.filter(({ index }) => hasTrack(channels, index)),
    start: Math.max(0, Math.min(chosen.eventsStart, bytes.length - 1)),
  });
}
