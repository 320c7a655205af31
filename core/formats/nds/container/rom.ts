import { joinNested, tooManySongs } from '../../../kit/containers/nested';
import { checkSequenceSize } from '../../../kit/containers/size-limits';
import type { Archive, Container, Member, SongEntry } from '../../../model/archive';
import { type Diagnostic, InputError } from '../../../model/diagnostic';
import type { Format } from '../../../model/format';
import { LIMITS } from '../../../model/limits';
import { looseSong } from '../../../model/song';
import { romContents, type RomFind } from './rom-contents';
import { detectRom } from './rom-files';
import { romArchive, type RomPart } from './rom-shell';
import { openSdat, plainSdat } from './sdat';
import type { SongFormats } from './sdat-songs';

const NAME = 'Nintendo DS ROM';
const STALE =
  "This SDAT is in none of the ROM's files or programs, so the game does not play it. It may be an old copy.";

/** A sequence file that lies outside any SDAT. Its bank is looked for in the ROM when it is played. */
function openLoose(format: Format, bytes: Uint8Array, label: string): Archive {
  const entries = format.entries?.(bytes) ?? [0];
  const songs = entries.map((entry): SongEntry => ({
    id: String(entry),
    name: entries.length > 1 ? `${label} Song ${entry}` : label,
    bankName: '',
    member: 'file',
    fileOffset: 0,
    load() {
      checkSequenceSize(bytes.length);
      return { ...looseSong(format, bytes, entry), settings: format.entrySettings?.(bytes, entry) ?? {} };
    },
  }));
  return { format: format.id, formatName: format.name, songs, defaultSong: 0, diagnostics: [] };
}

function openPart(formats: SongFormats, { format, label }: RomFind, bytes: Uint8Array): Archive {
  return format === 'sseq' || format === 'ssar'
    ? openLoose(formats[format], bytes, label)
    : openSdat(formats, bytes);
}

/** Undefined for a bank or wave archive. */
function openFind(formats: SongFormats, find: RomFind, stored: Uint8Array): RomPart | undefined {
  const { format, offset, label } = find;
  if (!['sdat', 'sseq', 'ssar'].includes(format)) return undefined;
  const file = { name: `${label}.${format}`, read: () => plainSdat(stored) };
  return { archive: openPart(formats, find, stored), offset, label, file, find };
}

function openRom(formats: SongFormats, bytes: Uint8Array): Archive {
  const parts: RomPart[] = [];
  const banks: Member[] = [];
  const diagnostics: Diagnostic[] = [];
  let songCount = 0;
  for (const find of romContents(bytes)) {
    const { offset, size, label, format } = find;
    if (songCount >= LIMITS.songsPerFile) {
      diagnostics.push(tooManySongs(offset));
      break;
    }
    const stored = bytes.subarray(offset, offset + size);
    try {
      const part = openFind(formats, find, stored);
      if (part) parts.push(part);
      else banks.push({ name: `${label}.${format}`, songs: [], read: () => stored });
      songCount += part?.archive.songs.length ?? 0;
      if (find.isStale && format === 'sdat')
        diagnostics.push({ severity: 'info', offset, size: 4, message: STALE });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.push({ severity: 'error', offset, size: 4, message: error.message });
    }
  }
  if (parts.length === 0) {
    throw new InputError(
      diagnostics.at(0)?.message ??
        'No SDAT was found in this DS ROM. The game may use another sound engine.',
    );
  }
  return romArchive({
    bytes,
    parts,
    reopen: (find, changed) => openPart(formats, find, changed),
    join(present) {
      const contents = joinNested(present, diagnostics);
      const members = (songId?: string): Member[] => [...contents.members(songId), ...banks];
      return { ...contents, format: 'nds', formatName: NAME, members };
    },
  });
}

export const romContainer = (formats: SongFormats): Container => ({
  id: 'nds',
  name: NAME,
  detect: detectRom,
  open: (bytes) => Promise.resolve().then(() => openRom(formats, bytes)),
});
