import { sameBytes } from '../../core/base/bytes';
import { InputError } from '../../core/model/diagnostic';
import type { ToPage } from '../../core/protocol/to-page';
import { applyEdit } from '../../core/song/editing/apply-edit';
import type { Edit } from '../../core/song/editing/edit';
import type { SongFile } from '../document/song-file';
import { editable } from './change-song';
import type { Presenter } from './presenter';
import { sharingNotice } from './shared-member';

const LABELS: Readonly<Record<Edit['type'], string>> = {
  replace: 'Change Command',
  insert: 'Insert Commands',
  delete: 'Delete Commands',
  transpose: 'Transpose',
  overwrite: 'Overwrite Bytes',
};

/** Makes a page's edit to the song that it shows, as one undo step. Throws InputError if it is refused. */
export async function editSong(
  file: SongFile,
  { shown, analyser }: Presenter,
  revision: number,
  edit: Edit,
): Promise<ToPage> {
  const document = editable(file);
  if (shown?.revision !== revision) throw new InputError('The song has changed meanwhile. Try again.');
  const { archive, entry, song } = shown;
  const { bytes, listing, labels, origin, selection, notice } = applyEdit(song, shown.listing, edit);
  if (sameBytes(bytes, song.bytes)) return { type: 'editResult', selection };
  const places = { before: origin, after: selection };
  file.names.labelsAreAt(entry.member, song.bytes, shown.listing.labels);
  file.names.labelsAreAt(entry.member, bytes, labels);
  const isUnnamed = analyser.isUnnamed(shown.listing);
  await document.replaceMember(archive, entry.member, bytes, LABELS[edit.type], places);
  if (isUnnamed) analyser.offer({ ...song, bytes }, listing);
  const notices = [notice, sharingNotice(archive, entry)].filter((text) => text !== undefined);
  return { type: 'editResult', selection, notice: notices.join(' ') || undefined };
}
