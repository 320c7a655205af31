import { baseName, extensionOf } from '../base/file-names';
import { headerIfNamed } from '../song/export/c-header';
import type { Container } from '../model/archive';
import type { Format } from '../model/format';
import type { Song } from '../model/song';
import { disassemble } from '../song/assembly/disassemble';
import { textExtensionOf } from '../song/assembly/text-files';
import { strToU8 } from 'fflate';
import { CONTAINERS, FORMATS } from './registry';

/** The formats that songs can be imported as. */
export const IMPORT_TARGETS: readonly Format[] = FORMATS.filter((format) => format.compose !== undefined);

const isText = (format: Format, extension: string): boolean =>
  [textExtensionOf(format), '.bsasm'].includes(extension);

const packageFor = (format: Format): Container['packs'] =>
  CONTAINERS.find(({ packs }) => packs?.format === format)?.packs;

/** What a new song is best saved as: a package, where its format has one. With the dot. */
export function importedExtension(format: Format): string {
  return packageFor(format)?.extension ?? format.dialect.extension;
}

/** Whether a file of this name can hold a song of this format. */
export function isNameFor(format: Format, fileName: string): boolean {
  const extension = `.${extensionOf(fileName)}`;
  const isHeader = extension === '.h' && format.livesInFlash === true;
  return (
    [format.dialect.extension, importedExtension(format)].includes(extension) ||
    isText(format, extension) ||
    isHeader
  );
}

/** The formats that a file's name suggests. Of the two ATMlib libraries, a name means the first. */
export function targetsNamed(fileName: string): Format[] {
  const named = IMPORT_TARGETS.filter((format) => isNameFor(format, fileName));
  return named.every(({ livesInFlash }) => livesInFlash) ? named.slice(0, 1) : named;
}

/** A song as a file of this name holds it: in a package, as assembly text, as a C header, or else as it is. */
export function importedFile(song: Song, fileName: string): Uint8Array {
  const { format, bytes } = song;
  const packs = packageFor(format);
  if (packs?.extension === `.${extensionOf(fileName)}`) return packs.pack(song, baseName(fileName));
  const text = isText(format, `.${extensionOf(fileName)}`)
    ? disassemble(format, bytes)
    : headerIfNamed(format, bytes, fileName);
  return text === undefined ? bytes : strToU8(text);
}
