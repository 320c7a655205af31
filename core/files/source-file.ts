import { decodeText, looksLikeText } from '../base/decode-text';
import { checkTextSize } from '../kit/containers/size-limits';
import { DiagnosticList } from '../kit/listing/diagnostic-list';
import type { Archive, SongEntry, SourceSong } from '../model/archive';
import { type Diagnostic, InputError } from '../model/diagnostic';
import type { Format } from '../model/format';
import type { Song } from '../model/song';
import { songIn } from './loose-file';
import { SOURCE_READERS } from './registry';

/** Their messages name lines, which say more of text than offsets do. */
function diagnosticsOf(songs: readonly SourceSong[]): Diagnostic[] {
  const diagnostics = new DiagnosticList();
  for (const { fault, warnings = [] } of songs) {
    if (fault) diagnostics.add({ severity: 'error', offset: 0, size: 0, message: fault.message });
    for (const { message } of warnings) diagnostics.add({ severity: 'warning', offset: 0, size: 0, message });
  }
  return diagnostics.sorted();
}

/**
 * The song arrays of a source file as a read-only archive, each with its array's name as its id.
 * Undefined if there are none. `override` replaces the format that the source gives them.
 */
export function openSourceFile(bytes: Uint8Array, override?: Format): Archive | undefined {
  if (!looksLikeText(bytes)) return undefined;
  checkTextSize(bytes.length);
  const text = decodeText(bytes);
  const found = SOURCE_READERS.flatMap((reader) => reader.read(text));
  if (found.length === 0) return undefined;

  const formats = found.map((song) => override ?? song.format);
  // Both sides of an #if may define the same array.
  const repeats = new Map<string, number>();
  const songs = found.map(({ name, bytes: compiled, fault }, index): SongEntry => {
    const repeat = (repeats.get(name) ?? 0) + 1;
    repeats.set(name, repeat);
    const id = repeat === 1 ? name : `${name}.${repeat}`;
    const load = (): Song => {
      if (fault) throw new InputError(fault.message);
      return songIn(formats[index], compiled, 0);
    };
    return { id, name, bankName: '', member: id, load };
  });
  const defaultSong = Math.max(
    0,
    found.findIndex(({ fault }) => !fault),
  );
  const { id: format, name } = formats[defaultSong];
  return {
    format,
    formatName: `${name} in source code`,
    songs,
    defaultSong,
    diagnostics: diagnosticsOf(found),
  };
}
