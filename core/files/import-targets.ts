import { extensionOf } from '../base/file-names';
import { headerIfNamed } from '../song/export/c-header';
import type { Format } from '../model/format';
import type { Song } from '../model/song';
import { disassemble } from '../song/assembly/disassemble';
import { textExtensionOf } from '../song/assembly/text-files';
import { strToU8 } from 'fflate';
import { FORMATS } from './registry';

/** The formats that songs can be imported as. */
export const IMPORT_TARGETS: readonly Format[] = FORMATS.filter((format) => format.compose !== undefined);

const isText = (format: Format, extension: string): boolean =>
  [textExtensionOf(format), '.bsasm'].includes(extension);

/** Whether a file of this name can hold a song of this format. */
export function isNameFor(format: Format, fileName: string): boolean {
  const extension = `.${extensionOf(fileName)}`;
  const isHeader = extension === '.h' && format.livesInFlash === true;
  return format.dialect.extension === extension || isText(format, extension) || isHeader;
}

/** The formats that a file's name suggests. Of the two ATMlib libraries, a name means the first. */
export function targetsNamed(fileName: string): Format[] {
  const named = IMPORT_TARGETS.filter((format) => isNameFor(format, fileName));
  return named.every(({ livesInFlash }) => livesInFlash) ? named.slice(0, 1) : named;
}

/** A song as a file of this name holds it: as assembly text, as a C header, or else as it is. */
export function importedFile({ format, bytes }: Song, fileName: string): Uint8Array {
  const text = isText(format, `.${extensionOf(fileName)}`)
    ? disassemble(format, bytes)
    : headerIfNamed(format, bytes, fileName);
  return text === undefined ? bytes : strToU8(text);
}
