// A hot-exit backup of a bank is a ZIP file, with a folder named for its version.
import { unzipSync, zipSync } from 'fflate';
import { InputError } from '../../core/model/diagnostic';

/** By file name. */
export type Files = ReadonlyMap<string, Uint8Array>;

export interface BankBackup {
  readonly changed: Files;
  /** What the disk had for each of them, by which a later change there is noticed. */
  readonly original: Files;
}

const VERSION = 'bytescore-bank-1';

export function encodeBankBackup({ changed, original }: BankBackup): Uint8Array {
  const folders = { changed: Object.fromEntries(changed), original: Object.fromEntries(original) };
  return zipSync({ [VERSION]: folders }, { level: 0 });
}

export function decodeBankBackup(bytes: Uint8Array): BankBackup {
  const entries = Object.entries(unzipSync(bytes));
  if (!entries.some(([path]) => path.startsWith(`${VERSION}/`)))
    throw new InputError('It was written by another version of Bytescore.');
  const filesIn = (folder: string): Files =>
    new Map(
      entries
        .filter(([path]) => path.startsWith(folder) && path !== folder)
        .map(([path, file]) => [path.slice(folder.length), file]),
    );
  return { changed: filesIn(`${VERSION}/changed/`), original: filesIn(`${VERSION}/original/`) };
}
