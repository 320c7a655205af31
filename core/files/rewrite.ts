import type { Archive } from '../model/archive';
import { InputError } from '../model/diagnostic';
import type { Rewritten } from '../model/records';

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
