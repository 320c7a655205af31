import type * as vscode from 'vscode';
import { openLooseFile } from '../../core/files/loose-file';
import { assembleOrRefuse, openAssembled } from '../../core/files/open-text';
import { InputError } from '../../core/model/diagnostic';
import { nameOf } from '../files/disk';
import { songsOf } from '../source-songs/songs';
import { includesOf } from './includes';
import type { TextReader } from './text-song-file';

export const ASSEMBLY_READER: TextReader = {
  readOnly: 'This is a preview. Edit the text, and it follows.',
  includesOf,
  read(text, includes) {
    const fileName = nameOf(text.uri);
    const assembly = assembleOrRefuse(text.getText(), { fileName, includes });
    return {
      archive: openAssembled(assembly, fileName),
      lineOffsets: assembly.lineOffsets,
      offsetAt: ({ line }) => assembly.lineOffsets.at(line),
    };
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
      return { archive: openLooseFile(song.format, song.bytes, array), offsetAt };
    },
  };
}
