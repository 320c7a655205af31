import { formatById, SOURCE_READERS } from '../formats/registry';
import type { Archive } from '../model/archive';
import type { Format } from '../model/format';
import { decodeText, looksLikeText } from '../text/decode-text';
import { songIn } from './loose-file';
import { checkTextSize } from './size-limits';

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

  const formats = found.map((song) => override ?? formatById(song.format));
  // Both sides of an #if may define the same array.
  const repeats = new Map<string, number>();
  const songs = found.map(({ name, bytes: compiled }, index) => {
    const repeat = (repeats.get(name) ?? 0) + 1;
    repeats.set(name, repeat);
    const id = repeat === 1 ? name : `${name}.${repeat}`;
    return { id, name, bankName: '', member: id, load: () => songIn(formats[index], compiled, 0) };
  });
  const [{ id: format, name }] = formats;
  return { format, formatName: `${name} in source code`, songs, defaultSong: 0, diagnostics: [] };
}
