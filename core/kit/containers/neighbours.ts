import type { Folder } from '../../model/archive';
import type { NamedFile } from '../../model/song';

/** A neighbour that cannot be read is one that is not there: nobody asked for it. */
export async function readIfThere(folder: Folder, name: string | undefined): Promise<NamedFile | undefined> {
  if (name === undefined) return undefined;
  try {
    return { name, bytes: await folder.read(name) };
  } catch {
    return undefined;
  }
}
