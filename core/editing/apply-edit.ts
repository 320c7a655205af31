import type { ByteRange } from '../listing/search';
import { InputError } from '../model/diagnostic';
import type { Listing } from '../model/listing';
import type { Song } from '../model/song';
import type { Edit } from '../protocol/edit';

export interface EditResult {
  readonly bytes: Uint8Array;
  /** In the new bytes: what was written, or with size 0 where something was removed. */
  readonly selection?: ByteRange;
  /** What the user should know about an edit that was made. */
  readonly notice?: string;
}

/** The song's file after an edit. Throws InputError, with the reason, if the edit cannot be made. */
export function applyEdit(song: Song, _listing: Listing, edit: Edit): EditResult {
  if (edit.type !== 'overwrite') throw new InputError('Only bytes can be overwritten.');
  const bytes = song.bytes.slice();
  bytes.set(edit.bytes, edit.offset);
  return { bytes, selection: { offset: edit.offset, size: edit.bytes.length } };
}
