import { hasText } from '../base/bytes';
import { decodeText } from '../base/decode-text';
import { extensionOf } from '../base/file-names';
import { plural } from '../base/numbers';
import { checkTextSize } from '../kit/containers/size-limits';
import type { Archive, Folder } from '../model/archive';
import { InputError } from '../model/diagnostic';
import { LIMITS } from '../model/limits';
import type { NamedFile } from '../model/song';
import { assemble, type Assembly } from '../song/assembly/assemble';
import { FORMAT } from '../song/assembly/directives';
import { readIncludes } from '../song/assembly/includes';
import type { SourceOptions } from '../song/assembly/source';
import { textExtensionOf } from '../song/assembly/text-files';
import { openLooseFile } from './loose-file';
import { openFile, type OpenOptions } from './open-file';
import { FORMATS } from './registry';

const isTableName = (fileName: string): boolean =>
  FORMATS.some(({ dialect }) => dialect.entryTable?.extension === `.${extensionOf(fileName)}`);

export function isAssemblyName(fileName: string): boolean {
  return (
    isTableName(fileName) || FORMATS.some((format) => textExtensionOf(format) === `.${extensionOf(fileName)}`)
  );
}

/** Throws InputError, citing the first error, if the text has any. */
export function assembleOrRefuse(text: string, options: Omit<SourceOptions, 'formats'>): Required<Assembly> {
  const assembly = assemble(text, { ...options, formats: FORMATS });
  const { format, bytes, problems, labels = [], entryNames = new Map<number, string>() } = assembly;
  if (format && bytes) return { ...assembly, format, bytes, labels, entryNames };
  const [first, ...others] = problems.filter(({ severity }) => severity === 'error');
  const rest = others.length > 0 ? ` (And ${plural(others.length, 'more error')}.)` : '';
  throw new InputError(`Line ${first.line + 1}: ${first.message}${rest}`);
}

/** The songs of assembled text, under the names that it gives them and with its warnings. */
export function openAssembled(
  { format, bytes, problems, labels, entryNames }: Required<Assembly>,
  fileName: string,
): Archive {
  const archive = openLooseFile(format, bytes, fileName);
  return {
    ...archive,
    songs: archive.songs.map((song) => ({
      ...song,
      labels,
      name: entryNames.get(Number(song.id)) ?? song.name,
    })),
    diagnostics: problems
      .filter(({ severity }) => severity === 'warning')
      .map(({ severity, line, message }) => ({
        severity,
        offset: 0,
        size: 0,
        message: `Line ${line + 1}: ${message}`,
      })),
  };
}

/** Many other programs have `.mus` files of their own. */
function isAssemblyFile({ name, bytes }: NamedFile): boolean {
  if (!isTableName(name)) return isAssemblyName(name);
  return /@SEQ_TABLE|^[ \t]*(#[ \t]*include|\.format)\b/im.test(
    decodeText(bytes.subarray(0, LIMITS.textBytes)),
  );
}

/** Like `openFile`, but takes assembly text too: by its name, or as git gives it for a file with a `textconv`. */
export async function openFileOrText(
  file: NamedFile,
  folder: Folder,
  options: OpenOptions,
): Promise<Archive> {
  const isNamed = isAssemblyFile(file);
  if (!isNamed && !hasText(file.bytes, 0, `${FORMAT.mnemonic} `)) return openFile(file, folder, options);
  checkTextSize(file.bytes.length);
  const text = decodeText(file.bytes);
  // A format that was chosen for a binary file says nothing of the text that git made of it.
  const format = isNamed ? options.format : undefined;
  const includes = await readIncludes(text, folder);
  return openAssembled(assembleOrRefuse(text, { fileName: file.name, format, includes }), file.name);
}
