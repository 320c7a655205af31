import { sameBytes } from '../../core/base/bytes';
import { joined } from '../../core/base/pieces';
import { recordsIn } from '../../core/files/check';
import type { Archive } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import type { SongChange } from '../../core/model/records';
import { SequenceDocument } from '../document/sequence-document';
import type { SongFile } from '../document/song-file';

/** Throws InputError if the file cannot be edited. */
export function editable(file: SongFile): SequenceDocument {
  if (file instanceof SequenceDocument && file.readOnly === undefined) return file;
  throw new InputError(file.readOnly);
}

/** One undoable change to a song of an archive. `shown` is the archive that it is meant for. Returns the song's id. */
export async function changeSong(
  file: SongFile,
  shown: Archive,
  songId: string,
  change: SongChange,
  label: string,
): Promise<string> {
  const document = editable(file);
  const rewritten = recordsIn(shown).change(songId, change);
  const old = shown.shell?.parts[rewritten.part].bytes ?? joined(await document.contents());
  if (!sameBytes(old, rewritten.bytes)) await document.rewrite(shown, rewritten, label);
  const givesBank =
    change.type === 'set' ? 'bank' in change.values : change.type === 'replace' && change.bank;
  const member = shown.songs.find(({ id }) => id === songId)?.member;
  if (givesBank && member !== undefined) await document.dropChosenSound(member);
  return rewritten.songId ?? songId;
}
