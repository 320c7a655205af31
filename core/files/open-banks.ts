import { extensionOf } from '../base/file-names';
import { checkFileSize } from '../kit/containers/size-limits';
import type { Folder } from '../model/archive';
import type { Format } from '../model/format';
import type { BankEntry } from '../model/instruments';
import type { NamedFile } from '../model/song';
import { FORMATS } from './registry';

/** The banks of one file, with a format that plays them. */
export interface OpenedBanks {
  readonly format: Format;
  /** Never empty. */
  readonly banks: readonly BankEntry[];
}

/** The banks that a file is or holds, by its content. Formats whose banks have its extension are asked first. */
export async function openBanks(file: NamedFile, folder: Folder): Promise<OpenedBanks | undefined> {
  checkFileSize(file.bytes.length);
  const claims = ({ banks }: Format): number =>
    Number(banks?.extensions.includes(extensionOf(file.name)) ?? false);
  for (const format of FORMATS.toSorted((a, b) => claims(b) - claims(a))) {
    const banks = (await format.banks?.open?.(file, folder)) ?? [];
    if (banks.length > 0) return { format, banks };
  }
  return undefined;
}
