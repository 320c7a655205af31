import { recordsIn } from '../core/files/check';
import { openFile } from '../core/files/open-file';
import type { Archive } from '../core/model/archive';
import { InputError } from '../core/model/diagnostic';
import type { NamedFile } from '../core/model/song';
import { concerning } from './errors';
import { folderOf, readInput } from './read';

export interface WholeFile extends NamedFile {
  readonly archive: Archive;
}

/** An archive that has records, with its bytes. `laterState` is the archive that it is to be the original of. */
export function openWhole(path: string, laterState?: Archive): Promise<WholeFile> {
  return concerning(path, async () => {
    const file = await readInput(path);
    const archive = await openFile(file, folderOf(path), {});
    recordsIn(archive);
    if (laterState && laterState.format !== archive.format)
      throw new InputError(
        `This is a ${archive.formatName}, so it is not the original of a ${laterState.formatName}.`,
      );
    return { ...file, archive };
  });
}
