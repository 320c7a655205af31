import { baseName } from '../base/file-names';
import { checkSequenceSize } from '../kit/containers/size-limits';
import type { Archive } from '../model/archive';
import type { FileDescription, Format } from '../model/format';
import { looseSong, type Song } from '../model/song';

/** The one member of a loose sequence. */
export const WHOLE_FILE = 'file';

/** One song of a sequence file, with the settings that the file gives it. Throws if the file is too large. */
export function songIn(format: Format, bytes: Uint8Array, entry: number): Song {
  checkSequenceSize(bytes.length);
  return { ...looseSong(format, bytes, entry), settings: format.entrySettings?.(bytes, entry) ?? {} };
}

/** A sequence file as an archive of its own songs. A damaged file still has one, so that it can be listed. */
export function openLooseFile(
  format: Format,
  bytes: Uint8Array,
  fileName: string,
  described?: FileDescription,
): Archive {
  const load = (entry: number): Song => {
    const song = songIn(format, bytes, entry);
    return { ...song, settings: { ...song.settings, ...described?.settings } };
  };
  const found = format.entries?.(bytes) ?? [];
  const entries = found.length > 0 ? found : [0];
  return {
    format: format.id,
    formatName: format.name,
    songs: entries.map((entry) => ({
      id: String(entry),
      name: entries.length > 1 ? `Song ${entry}` : (described?.title ?? baseName(fileName)),
      bankName: '',
      member: WHOLE_FILE,
      fileOffset: 0,
      load: () => load(entry),
    })),
    defaultSong: 0,
    diagnostics: [],
    rebuild: (replaced) => replaced.get(WHOLE_FILE) ?? bytes,
  };
}
