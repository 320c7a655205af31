import { basename } from 'node:path';
import { decodeText } from '../../core/base/decode-text';
import { FORMATS } from '../../core/files/registry';
import { checkTextSize } from '../../core/kit/containers/size-limits';
import { assemble } from '../../core/song/assembly/assemble';
import { disassemble } from '../../core/song/assembly/disassemble';
import { readIncludes } from '../../core/song/assembly/includes';
import { headerIfNamed } from '../../core/song/export/c-header';
import { concerning, markFailed } from '../errors';
import { folderOf, readInput } from '../read';
import { type FileOptions, openSong, subjectOf } from '../songs';
import { say, tellDiagnostics } from '../terminal';
import { writeOutput } from '../write';

export async function disasm(
  path: string,
  options: FileOptions & { readonly output?: string },
): Promise<void> {
  const { file, entry, song } = await openSong(path, { ...options, bank: false });
  const { format } = song;
  tellDiagnostics(path, file.archive.diagnostics);
  tellDiagnostics(subjectOf(file, entry), format.decode(song.bytes, song.entry).diagnostics);
  await writeOutput(options.output ?? '-', [Buffer.from(disassemble(format, song.bytes))]);
}

export async function asm(
  path: string,
  options: { readonly format?: string; readonly output: string },
): Promise<void> {
  const { format, bytes, problems } = await concerning(path, async () => {
    const file = await readInput(path, checkTextSize);
    const text = decodeText(file.bytes);
    const includes = await readIncludes(text, folderOf(path));
    return assemble(text, { formats: FORMATS, format: options.format, fileName: file.name, includes });
  });
  for (const { line, column, severity, message } of problems) {
    say(`${path}:${line + 1}:${column + 1}: ${severity}: ${message}`);
  }
  if (!format || !bytes) {
    markFailed();
    return;
  }
  tellDiagnostics(`${path} (assembled)`, format.decode(bytes, 0).diagnostics);
  const header = headerIfNamed(format, bytes, basename(options.output));
  await writeOutput(options.output, [header === undefined ? bytes : Buffer.from(header)]);
}
