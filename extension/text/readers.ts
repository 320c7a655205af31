import type * as vscode from 'vscode';
import { assemble, type Assembly } from '../../core/assembly/assemble';
import { textExtensionOf } from '../../core/assembly/text-files';
import { openLooseFile } from '../../core/files/loose-file';
import { extensionOf } from '../../core/files/names';
import { formatById, FORMATS } from '../../core/formats/registry';
import { InputError } from '../../core/model/diagnostic';
import { plural } from '../../core/text/numbers';
import { nameOf } from '../files/disk';
import { songsOf } from '../source-songs/songs';
import type { TextReader } from './text-song-file';

export function isAssemblyName(fileName: string): boolean {
  return FORMATS.some((format) => textExtensionOf(format) === `.${extensionOf(fileName)}`);
}

/** Throws InputError, citing the first error, if the text has any. */
export function assembleOrRefuse(text: string, fileName: string): Required<Assembly> {
  const { format, bytes, problems, lineOffsets } = assemble(text, { fileName });
  if (format && bytes) return { format, bytes, problems, lineOffsets };
  const [first, ...others] = problems.filter(({ severity }) => severity === 'error');
  const rest = others.length > 0 ? ` (And ${plural(others.length, 'more error')}.)` : '';
  throw new InputError(`Line ${first.line + 1}: ${first.message}${rest}`);
}

export const ASSEMBLY_READER: TextReader = {
  readOnly: 'This is a preview. Edit the text, and it follows.',
  read(text) {
    const name = nameOf(text.uri);
    const { format, bytes, lineOffsets } = assembleOrRefuse(text.getText(), name);
    return { archive: openLooseFile(format, bytes, name), offsetAt: ({ line }) => lineOffsets.at(line) };
  },
};

export function arrayReader(array: string): TextReader {
  return {
    readOnly: 'This is a view of an array in source code. Edit the source, and it follows.',
    read(text) {
      const song = songsOf(text).find(({ name }) => name === array);
      if (!song) throw new InputError(`${nameOf(text.uri)} has no readable song named ${array}.`);
      if (song.fault) throw new InputError(song.fault.message);
      const offsetAt = (position: vscode.Position): number | undefined => {
        const index = text.offsetAt(position);
        const offset = song.spans.findIndex(([start, end]) => start <= index && index <= end);
        return offset < 0 ? undefined : offset;
      };
      return { archive: openLooseFile(formatById(song.format), song.bytes, array), offsetAt };
    },
  };
}
