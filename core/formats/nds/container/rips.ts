import { hex, plural } from '../../../base/numbers';
import { joinNested, type Nested } from '../../../kit/containers/nested';
import { joinRecords } from '../../../kit/containers/nested-records';
import { holdsNo, remark, type Rip, type RipContents, ripContainer } from '../../../kit/containers/rip';
import type { Container, SongEntry } from '../../../model/archive';
import type { Diagnostic } from '../../../model/diagnostic';
import { DS_RIPS, type DsRipKind } from './rip-images';
import { scanSoundFiles } from './scan';
import { openSdat, plainSdat } from './sdat';
import type { SongFormats } from './sdat-songs';

/** A rip's own tables point past its end, so its SDATs are searched for. The largest is the game's music. */
function sdatsOf(formats: SongFormats, image: Uint8Array): Nested[] {
  return scanSoundFiles(image)
    .filter(({ format }) => format === 'sdat')
    .sort((a, b) => b.size - a.size)
    .map(({ offset, size }, index) => {
      const stored = image.subarray(offset, offset + size);
      const label = index === 0 ? 'sound_data' : `sdat_${hex(offset, 8)}`;
      const file = { name: `${label}.sdat`, read: () => plainSdat(stored) };
      return { archive: openSdat(formats, stored), offset, label, file };
    });
}

/** The index of the song that the rip plays, or else what to say of it. A library plays none. */
function startedSong(
  rip: Rip,
  songs: readonly SongEntry[],
  sequence: number | undefined,
): number | Diagnostic[] {
  if (sequence !== undefined) {
    const index = songs.findIndex(({ id }) => id === `seq${sequence}`);
    return index >= 0 ? index : [remark(`The rip plays sequence ${sequence}, which its SDAT lacks.`)];
  }
  if (rip.own.tags.size === 0) return [];
  const playable = songs.filter(({ isEmpty }) => !isEmpty);
  if (playable.length === 1) return songs.indexOf(playable[0]);
  const which = rip.title === undefined ? 'it plays' : `is "${rip.title}"`;
  const count = plural(playable.length, 'song');
  return [remark(`The rip holds ${count}, and only its program knows which ${which}. The first one opens.`)];
}

function contentsOf(formats: SongFormats, kind: DsRipKind, rip: Rip): RipContents {
  const { bytes, sequence } = kind.imageOf(rip);
  const parts = sdatsOf(formats, bytes);
  if (parts.length === 0) {
    throw holdsNo(kind, rip, 'SDAT', 'The game has a sound engine of its own, so the rip needs an emulator.');
  }
  const { songs, defaultSong, diagnostics, members } = joinNested(parts);
  const started = startedSong(rip, songs, sequence);
  const records = joinRecords(parts.length, (part) => parts[part].archive);
  return {
    songs: songs.map((song, index) => ({
      ...song,
      name: (index === started ? rip.title : undefined) ?? song.name,
      fileOffset: undefined,
    })),
    defaultSong: typeof started === 'number' ? started : defaultSong,
    diagnostics: [
      ...(typeof started === 'number' ? [] : started),
      ...diagnostics.map((diagnostic) => ({ ...diagnostic, offset: 0, size: 0 })),
    ],
    members,
    // A rip is never changed, and its file is no earlier version of the archives inside it.
    records: { ...records, checker: () => records.checker() },
  };
}

export const ripContainers = (formats: SongFormats): Container[] =>
  DS_RIPS.map((kind) => ripContainer(kind, (rip) => contentsOf(formats, kind, rip)));
