import { partOf } from '../kit/containers/nested-records';
import { type Archive, EMPTY_FOLDER } from '../model/archive';
import { InputError } from '../model/diagnostic';
import type { Rewritten } from '../model/records';
import { openFile } from './open-file';

/** Why no change can be stored in this kind of file, if none can. */
export function whyFixed({ rebuild, shell, formatName }: Archive): string | undefined {
  if (rebuild ?? shell) return undefined;
  return `Songs cannot be edited inside this kind of file (${formatName}). Extract one to edit it.`;
}

/** Replaces the bytes of a member, for all the songs that share it. */
export function withMember(archive: Archive, member: string, bytes: Uint8Array): Rewritten {
  if (archive.shell) return archive.shell.withMember(member, bytes);
  if (!archive.rebuild) throw new InputError(whyFixed(archive));
  return { part: 0, bytes: archive.rebuild(new Map([[member, bytes]])) };
}

/** Replaces all of the archive that a song of a ROM lies in. */
export async function wholePart({ shell }: Archive, songId: string, bytes: Uint8Array): Promise<Rewritten> {
  if (!shell) throw new InputError('Only a ROM has archives within it to replace.');
  const [part] = partOf(songId);
  const { name } = shell.parts[part];
  const given = await openFile({ name, bytes }, EMPTY_FOLDER, {});
  if (!name.endsWith(`.${given.format}`))
    throw new InputError(`${name} cannot be replaced by another kind of file (${given.formatName}).`);
  return { part, bytes, songId };
}

/** The archive as a change leaves it. Throws InputError if that could not be written. */
export async function afterRewrite({ shell, format }: Archive, { part, bytes }: Rewritten): Promise<Archive> {
  return (
    shell?.withParts(new Map([[part, bytes]])) ?? openFile({ name: '', bytes }, EMPTY_FOLDER, { format })
  );
}
