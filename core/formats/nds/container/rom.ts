import { baseName } from '../../../base/file-names';
import { hex } from '../../../base/numbers';
import { joinNested, type Nested, tooManySongs } from '../../../kit/containers/nested';
import type { Archive, Container } from '../../../model/archive';
import { type Diagnostic, InputError } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import { detectRom, romFileNames, romFiles } from './rom-files';
import { scanSoundFiles } from './scan';
import { openSdat, plainSdat, type SongFormats } from './sdat';
import { magicAt } from './signatures';

const NAME = 'Nintendo DS ROM';

interface RomSdat {
  readonly offset: number;
  readonly size: number;
  readonly label: string;
}

/** The ROM's files that are SDATs, each once, in the order of the file table. */
function listedSdats(bytes: Uint8Array): RomSdat[] {
  const names = romFileNames(bytes);
  let end = 0;
  return romFiles(bytes)
    .filter(({ offset, size }) => size > 0 && magicAt(bytes, offset) === 'SDAT')
    .sort((a, b) => a.offset - b.offset)
    .filter(({ offset, size }) => {
      if (offset < end) return false;
      end = offset + size;
      return true;
    })
    .sort((a, b) => a.id - b.id)
    .map(({ id, offset, size }) => {
      const label = baseName(names.get(id) ?? `file_${id}`).replaceAll('.', '_');
      return { offset, size, label };
    });
}

/** Those of the file system, then those that lie in a program or inside another file. */
function allSdats(bytes: Uint8Array): RomSdat[] {
  const listed = listedSdats(bytes);
  const listedOffsets = new Set(listed.map(({ offset }) => offset));
  const embedded = scanSoundFiles(bytes)
    .filter(({ format, offset }) => format === 'sdat' && !listedOffsets.has(offset))
    .map(({ offset, size }) => ({ offset, size, label: `sdat_${hex(offset, 8)}` }));
  return [...listed, ...embedded];
}

function openRom(formats: SongFormats, bytes: Uint8Array): Archive {
  const parts: Nested[] = [];
  const diagnostics: Diagnostic[] = [];
  const labels = new Set<string>();
  let songCount = 0;
  for (const { offset, size, label: wanted } of allSdats(bytes)) {
    if (songCount >= LIMITS.songsPerFile) {
      diagnostics.push(tooManySongs(offset));
      break;
    }
    const stored = bytes.subarray(offset, offset + size);
    const label = labels.has(wanted) ? `${wanted}_${hex(offset, 8)}` : wanted;
    labels.add(label);
    try {
      const archive = openSdat(formats, stored);
      parts.push({ archive, offset, label, file: { name: `${label}.sdat`, read: () => plainSdat(stored) } });
      songCount += archive.songs.length;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.push({ severity: 'error', offset, size: 4, message: error.message });
    }
  }
  if (parts.length > 0) return { format: 'nds', formatName: NAME, ...joinNested(parts, diagnostics) };
  throw new InputError(
    diagnostics.at(0)?.message ?? 'No SDAT was found in this DS ROM. The game may use another sound engine.',
  );
}

export const romContainer = (formats: SongFormats): Container => ({
  id: 'nds',
  name: NAME,
  detect: detectRom,
  open: (bytes) => Promise.resolve().then(() => openRom(formats, bytes)),
});
