import { sameBytes } from '../../core/base/bytes';
import { InputError, messageOf } from '../../core/model/diagnostic';

/** One file, which need not exist. */
export interface FileHandle {
  readonly name: string;
  /** Absent if it does not exist. */
  read(): Promise<Uint8Array | undefined>;
  write(bytes: Uint8Array): Promise<void>;
  delete(): Promise<void>;
  /** Takes the place of the file that it is a spare of. */
  moveToTarget(): Promise<void>;
}

const ignore = (): undefined => undefined;

async function create(file: FileHandle, bytes: Uint8Array): Promise<void> {
  try {
    await file.write(bytes);
  } catch (error) {
    await file.delete().catch(ignore);
    throw error;
  }
}

async function restore(target: FileHandle, spare: FileHandle, old: Uint8Array): Promise<void> {
  const left = await target.read().catch(ignore);
  if (left && sameBytes(left, old)) await spare.delete().catch(ignore);
  else await spare.moveToTarget();
}

/**
 * Writes all of `bytes` or leaves `target` as it was. `spare` is an unused name beside it.
 *
 * A file that exists is written in place while the spare holds its old bytes. Renaming over it would cut its
 * links, drop its permissions and, since VS Code deletes before it renames, close its editors.
 */
export async function writeWhole(target: FileHandle, spare: FileHandle, bytes: Uint8Array): Promise<void> {
  const old = await target.read();
  if (!old) return create(target, bytes);
  if (sameBytes(old, bytes)) return;
  await create(spare, old);
  try {
    await target.write(bytes);
  } catch (error) {
    await restore(target, spare, old).catch(() => {
      throw new InputError(`${messageOf(error)} The old contents of ${target.name} are in ${spare.name}.`);
    });
    throw error;
  }
  await spare.delete().catch(ignore);
}
