import { hasText } from '../base/bytes';
import { decodeText } from '../base/decode-text';
import { extensionOf } from '../base/file-names';
import { plural } from '../base/numbers';
import { checkTextSize } from '../kit/containers/size-limits';
import type { Archive, Folder } from '../model/archive';
import { InputError } from '../model/diagnostic';
import type { NamedFile } from '../model/song';
import { assemble, type Assembly } from '../song/assembly/assemble';
import { FORMAT } from '../song/assembly/directives';
import { textExtensionOf } from '../song/assembly/text-files';
import { openLooseFile } from './loose-file';
import { openFile, type OpenOptions } from './open-file';
import { FORMATS } from './registry';

export function isAssemblyName(fileName: string): boolean {
  return FORMATS.some((format) => textExtensionOf(format) === `.${extensionOf(fileName)}`);
}

/** Throws InputError, citing the first error, if the text has any. */
export function assembleOrRefuse(text: string, fileName: string, formatId?: string): Required<Assembly> {
  const {
    format,
    bytes,
    problems,
    lineOffsets,
    labels = [],
  } = assemble(text, {
    formats: FORMATS,
    fileName,
    format: formatId,
  });
  if (format && bytes) return { format, bytes, problems, lineOffsets, labels };
  const [first, ...others] = problems.filter(({ severity }) => severity === 'error');
  const rest = others.length > 0 ? ` (And ${plural(others.length, 'more error')}.)` : '';
  throw new InputError(`Line ${first.line + 1}: ${first.message}${rest}`);
}

/** Like `openFile`, but takes assembly text too: by its name, or as git gives it for a file with a `textconv`. */
export async function openFileOrText(
  file: NamedFile,
  folder: Folder,
  options: OpenOptions,
): Promise<Archive> {
  const { name } = file;
  if (!isAssemblyName(name) && !hasText(file.bytes, 0, `${FORMAT.mnemonic} `))
    return openFile(file, folder, options);
  checkTextSize(file.bytes.length);
  // A format that was chosen for a binary file says nothing of the text that git made of it.
  const chosen = isAssemblyName(name) ? options.format : undefined;
  const { format, bytes } = assembleOrRefuse(decodeText(file.bytes), name, chosen);
  return openLooseFile(format, bytes, name);
}
